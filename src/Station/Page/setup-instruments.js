// The step that finds the instruments, takes their addresses and tests each.
import { api, badge, byId, fill, table, tag } from "./dom.js";
import { group, hint, row, textField } from "./setup-fields.js";

/** @typedef {import("./setup-file.js").LabFile} LabFile */

const ROLES = [
  { role: "analyzer", title: "Spectrum analyzer", without: "none" },
  { role: "vna", title: "VNA", without: "none: the match is not measured" },
  { role: "supply", title: "Supply", without: "none: the board runs on a battery" },
];

/** The last test of each address, by role and address. @type {Map<string, NonNullable<State["probe"]>>} */
const probes = new Map();

/** @param {string} role */
const addressBox = (role) =>
  /** @type {HTMLInputElement} */ (byId("setup-instruments").querySelector(`[data-key=${role}]`));

/** @param {HTMLElement} button Main.js disables it while the bench is in use. */
function starting(button) {
  button.setAttribute("data-starts", "");
  return button;
}

/** @param {LabFile} bench */
export function instrumentFields(bench) {
  const cards = ROLES.map(({ role, title, without }) => {
    const address = textField(bench, role, "Address", { placeholder: without, "aria-label": `${title} address` });
    const input = /** @type {HTMLInputElement} */ (address.lastChild);
    if (input.value.toLowerCase() === "none") input.value = "";
    address.classList.add("setup-wide");
    const test = starting(bench.button("Test", () => api(`setup/test/${role}`, bench.draft())));
    test.id = `setup-test-${role}`;
    return group(title, [
      row(
        address,
        role === "supply" && textField(bench, "supply.channel", "Channel", { placeholder: "1" }),
        textField(bench, `${role}.driver`, "Driver", { placeholder: "auto" }),
        test,
      ),
      tag("p", [], { id: `setup-answer-${role}`, role: "status" }),
    ]);
  });
  return [tag("div.card", [textField(bench, "name", "The bench's name, as reports show it")]), ...cards];
}

/** @param {LabFile} bench */
export function searchCard(bench) {
  const only = /** @type {HTMLInputElement} */ (tag("input", [], { id: "setup-ask-only", placeholder: "everyone" }));
  return group("Find instruments", [
    hint("Addresses look like TCPIP::192.0.2.5::INSTR, TCPIP::192.0.2.5::5025::SOCKET or COM3."),
    hint("With no instruments at hand, run 'loopbench sim' and use the addresses that it prints."),
    row(
      starting(bench.button("Look on this PC", () => api("setup/discover", {}))),
      starting(bench.button("Ask the network too", () => api("setup/discover", { network: true, at: only.value }))),
      tag("label", ["Ask only (IP:port)", only]),
    ),
    tag("div.findings", [], { id: "setup-found", role: "status" }),
  ]);
}

/** @param {string} resource */
function useButtons(resource) {
  const buttons = ROLES.map(({ role }) => {
    const button = tag("button", [role === "vna" ? "VNA" : role], { type: "button" });
    button.addEventListener("click", () => {
      addressBox(role).value = resource;
      addressBox(role).dispatchEvent(new Event("input"));
    });
    return button;
  });
  return tag("div.setup-use", buttons);
}

/** @param {State["discover"]} search @returns {Child[]} */
function found(search) {
  if (!search) return [];
  if (search.error) return [tag("p.error", [search.error])];
  if (!search.found) return [hint("error" in search ? "The search was stopped." : "Looking…")];
  const rows = search.found.instruments.map((one) => [
    tag("div", [one.resource, hint(one.name || one.found_by)]),
    useButtons(one.resource),
  ]);
  return [
    rows.length ? table(["Address", "<Use as"], rows) : tag("p", ["No instrument was found."]),
    ...search.found.notes.map(hint),
  ];
}

/** @param {NonNullable<State["probe"]>} probe @returns {Child[]} */
function answer(probe) {
  if (probe.answer) return [badge("pass", "CONNECTED"), ` ${probe.answer}`];
  if (probe.error) return [badge("fail", "FAILED"), ` ${probe.error}`];
  return "error" in probe ? [] : ["Testing…"];
}

/** @param {LabFile} bench */
export function hasSimulatedAnalyzer(bench) {
  const address = bench.valueOf("analyzer").trim();
  return address === "sim" || Boolean(probes.get(`analyzer ${address}`)?.answer?.startsWith("SIMULATED"));
}

/** An answer is shown only beside the address that gave it. @param {LabFile} bench @param {State} state */
export function showInstruments(bench, { probe, discover }) {
  if (probe) probes.set(`${probe.role} ${probe.resource}`, probe);
  for (const { role } of ROLES) {
    const last = probes.get(`${role} ${bench.valueOf(role).trim()}`);
    if (byId(`setup-answer-${role}`)) fill(`setup-answer-${role}`, last ? answer(last) : []);
  }
  fill("setup-found", found(discover));
}
