// The last step: check the saved bench, see what it can test, calibrate, and go on to a run.
import { api, badge, byId, enable, fill, table, tag } from "./dom.js";
import { group, hint, row } from "./setup-fields.js";

/** @typedef {import("./setup-file.js").LabFile} LabFile */

/**
 * The files that the last check or calibration was started with, so that its result goes when they change.
 * @type {Record<string, string>}
 */
const madeWith = {};

/** @param {LabFile} bench @param {LabFile} board */
const stamp = (bench, board) => [bench.name, bench.version, board.name, board.version].join();

/** @param {LabFile} bench @param {LabFile} board @param {() => void} offerFiles Selects both on the other pages. */
export function checkStep(bench, board, offerFiles) {
  /** @param {string} id @param {string} words @param {() => Promise<unknown>} act */
  const button = (id, words, act) => {
    const element = tag("button", [words], { type: "button", id: `setup-${id}` });
    element.addEventListener("click", () => {
      fill("setup-check-error", []);
      act().catch((error) => fill("setup-check-error", [error.message]));
    });
    return element;
  };

  /** @param {string} activity */
  const start = async (activity) => {
    madeWith[activity] = stamp(bench, board);
    if (activity === "calibrate") delete madeWith.check;
    await api(activity, { bench: bench.name, board: board.name }).catch((error) => {
      delete madeWith[activity];
      throw error;
    });
  };
  const run = button("run", "Go to Run", async () => {
    offerFiles();
    location.hash = "#run";
  });
  run.classList.add("primary");
  return [
    tag("div.stack.scroll", [
      group("Check, calibrate, run", [
        tag("p", [], { id: "setup-ready" }),
        row(
          button("check", "Check the bench", () => start("check")),
          button("calibrate", "Calibrate the VNA", () => start("calibrate")),
          run,
        ),
        hint(
          "A check switches the board off and tries each kind of sweep. Calibrating needs a short, an open and a load.",
        ),
      ]),
      tag("p.error", [], { id: "setup-check-error", role: "alert" }),
      tag("div.card.findings", [], { id: "setup-calibrated", role: "status" }),
      tag("div.card.findings", [], { id: "setup-checked" }),
    ]),
    tag("div.stack.scroll", [group("What this bench can test", [tag("div", [], { id: "setup-clauses" })])]),
  ];
}

/** @param {Instrument} one */
const instrument = (one) =>
  tag("div", [
    one.problem ? badge("fail", "FAILED") : badge("pass", "CONNECTED"),
    tag("b", [` ${one.role}: ${one.identity?.split(",").slice(0, 2).join(" ") ?? one.resource}`]),
    hint([one.problem, ...one.findings].filter(Boolean).join(" ")),
  ]);

/** @param {Clause[]} clauses */
const clauseTable = (clauses) =>
  table(
    ["<Test", "<Rule", "<", "Why not"],
    clauses.map(({ test, rule, lack }) => [test, rule, lack ? badge("fail", "CANNOT") : badge("pass", "CAN"), lack]),
  );

/** @param {LabFile} bench @param {LabFile} board @param {State} state */
export function showCheck(bench, board, state) {
  const unsaved = [bench, board].filter((file) => !file.isSaved).map((file) => `the ${file.kind}`);
  const canStart = unsaved.length === 0 && !state.busy;
  const hasVna = !["", "none"].includes(bench.valueOf("vna").trim().toLowerCase());
  fill("setup-ready", [unsaved.length ? `Save ${unsaved.join(" and ")} first.` : `${bench.name}, with ${board.name}.`]);
  byId("setup-ready").classList.toggle("setup-unsaved", unsaved.length > 0);
  enable("setup-check", canStart);
  enable("setup-calibrate", canStart && hasVna);
  enable("setup-run", unsaved.length === 0);

  /** @param {string} name @param {Activity | undefined} activity */
  const isCurrent = (name, activity) =>
    madeWith[name] === stamp(bench, board) && unsaved.length === 0 && activity?.order.bench === bench.name;
  const check = isCurrent("check", state.check) ? state.check : undefined;
  const calibrate = isCurrent("calibrate", state.calibrate) ? state.calibrate : undefined;
  const clauses = /** @type {{ clauses?: Clause[] } | undefined} */ (check)?.clauses;
  fill("setup-calibrated", [
    calibrate?.result && tag("p", [badge("pass", "CALIBRATED"), ` ${calibrate.result}`]),
    calibrate?.error && tag("p.error", [calibrate.error]),
  ]);
  fill("setup-checked", [check?.error && tag("p.error", [check.error]), ...(check?.instruments ?? []).map(instrument)]);
  fill("setup-clauses", [
    clauses ? clauseTable(clauses) : hint(state.busy === "check" ? "Checking…" : "Check the bench to find out."),
  ]);
}
