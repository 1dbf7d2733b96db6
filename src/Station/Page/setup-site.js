// The steps that describe the path from the board to the analyzer: its tables, and the site.
import { api, tag } from "./dom.js";
import { choiceField, dropZone, group, hint, row, textField, upload } from "./setup-fields.js";

/** @typedef {import("./setup-file.js").LabFile} LabFile */

const ANTENNAS = "site.antennas";

/** Where a table that could not be read waits for the user to say what it leaves open. */
export const refusedTable = tag("div.card.setup-group", [], { id: "setup-refused-table" });

/**
 * Stores a table, and names it in the bench file.
 * @param {LabFile} bench @param {File} file @param {string} kind @param {(value: string) => FileEdit[]} editsFor
 */
async function takeTable(bench, file, kind, editsFor, choice = "") {
  refusedTable.replaceChildren();
  try {
    const { value } = await api("setup/table", upload(file, { kind, choice }));
    await bench.attempt(() => bench.restructure(editsFor(value)));
  } catch (error) {
    const box = /** @type {HTMLInputElement} */ (tag("input", [], { id: "setup-table-choice", value: choice }));
    refusedTable.replaceChildren(
      tag("p.error", [/** @type {Error} */ (error).message], { role: "alert" }),
      row(
        tag("label", ["What the file leaves open, such as MHz, dBi or a column's name", box]),
        bench.button("Read it again", () => takeTable(bench, file, kind, editsFor, box.value)),
      ),
    );
  }
}

/** @param {LabFile} bench @param {string} key @param {string} label @param {string} kind @param {string} placeholder */
function tableField(bench, key, label, kind, placeholder) {
  const id = `setup-table-${key.replaceAll(".", "-")}`;
  const zone = dropZone(id, "Drop a table", (file) => takeTable(bench, file, kind, (value) => [{ key, value }]));
  zone.lastElementChild?.setAttribute("aria-label", `${label}: choose a table`);
  return row(textField(bench, key, label, { placeholder }), zone);
}

/** @param {LabFile} bench @param {string} path */
function antenna(bench, path) {
  const hasOwn = bench.valueOf(`${path}.cable_loss`) || bench.valueOf(`${path}.gain`);
  return tag("section.card.setup-group", [
    row(
      textField(bench, `${path}.name`, "Antenna"),
      textField(bench, `${path}.distance`, "Distance", { placeholder: "the site's" }),
      bench.button("Remove", () => {
        refusedTable.replaceChildren();
        return bench.restructure([{ key: path, value: "" }]);
      }),
    ),
    tableField(bench, `${path}.factor`, "Antenna factor", "antenna-factor", ""),
    tag(
      "details",
      [
        tag("summary", ["Its own cable or preamplifier"]),
        tableField(bench, `${path}.cable_loss`, "Cable loss", "cable-loss", "the shared one"),
        tableField(bench, `${path}.gain`, "Preamplifier gain", "gain", "the shared one"),
      ],
      hasOwn ? { open: "" } : {},
    ),
  ]);
}

/** @param {LabFile} bench @param {File} file */
const addAntenna = (bench, file) =>
  takeTable(bench, file, "antenna-factor", (value) => {
    const path = `${ANTENNAS}.${bench.items(ANTENNAS).length}`;
    return [
      { key: `${path}.name`, value: file.name.replace(/\.[^.]*$/, "") },
      { key: `${path}.factor`, value },
    ];
  });

/** The path of the simulator's own room, as the bench 'sim' gives it. @param {LabFile} bench */
async function useSimulatorTables(bench) {
  /** @type {Record<string, string>} */
  const stored = await api("setup/simulator-tables", {});
  const gain = stored["simulated-preamp"];
  const antennas = [
    { name: "bilog", factor: stored["simulated-bilog"], gain, distance: "3 m" },
    { name: "horn", factor: stored["simulated-horn"], gain, distance: "1 m" },
    { name: "loop", factor: stored["simulated-loop"], distance: "3 m" },
  ];
  const edits = antennas.flatMap((keys, i) =>
    Object.entries(keys).map(([key, value]) => ({ key: `${ANTENNAS}.${i}.${key}`, value })),
  );
  await bench.restructure([
    { key: "site.cable_loss", value: stored["simulated-cable"] },
    { key: "site.gain", value: "" },
    { key: "site.preamp_limit", value: "15 dBm" },
    ...edits,
  ]);
}

/** @param {LabFile} bench */
const simulatorOffer = (bench) =>
  tag(
    "div.card.setup-row",
    [hint("The analyzer is simulated."), bench.button("Use the simulator's tables", () => useSimulatorTables(bench))],
    { id: "setup-simulator-tables", hidden: "" },
  );

/** @param {LabFile} bench */
export const tableFields = (bench) => [
  group("Antennas and cables", [
    dropZone("setup-add-antenna", "To add an antenna, drop its factor table here, as it came", (file) =>
      addAntenna(bench, file),
    ),
    tableField(bench, "site.cable_loss", "Cable loss, for all antennas", "cable-loss", "a table, an .s2p, or 1.5 dB"),
    tableField(bench, "site.gain", "Preamplifier gain, for all antennas", "gain", "no preamplifier"),
    hint("Each antenna is used where its table reaches. Where two overlap, the first is used."),
  ]),
  simulatorOffer(bench),
  ...bench.items(ANTENNAS).map((path) => antenna(bench, path)),
];

/** @param {LabFile} bench @param {string} path */
const budgetLine = (bench, path) =>
  row(
    textField(bench, `${path}.name`, "Cause"),
    textField(bench, `${path}.value`, "Bound, either way"),
    choiceField(bench, `${path}.distribution`, "Spread", [
      ["normal", "normal, at k = 2"],
      ["rectangular", "rectangular"],
      ["triangular", "triangular"],
      ["u-shaped", "U-shaped"],
    ]),
  );

/** @param {LabFile} bench */
export const siteFields = (bench) => [
  group("Site", [
    choiceField(bench, "site.kind", "What kind of site is it?", [
      ["room", "An ordinary room, whose floor and walls reflect"],
      ["free-space", "Free space: a fully anechoic chamber"],
      ["test-site", "A test site: a metal floor, and an antenna on a mast"],
    ]),
    row(
      textField(bench, "site.distance", "From the board to the antenna", { placeholder: "3 m" }),
      textField(bench, "site.preamp_limit", "The preamplifier overloads above", { placeholder: "0 dBm" }),
    ),
  ]),
  group("Uncertainty budget", [
    hint("Take these from your certificates. A room that is no chamber needs a much larger 'Site'."),
    ...bench.items("site.uncertainty").map((path) => budgetLine(bench, path)),
  ]),
];
