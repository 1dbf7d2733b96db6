import { api, byId, fill, formOf, onSubmit, picture, showError, tag } from "./dom.js";
import { findings, resultTable, showVerdict, showWaiting } from "./outcome.js";
import { showRunPlots } from "./plots.js";

/** @type {Record<string, string>} */
const MARKS = {
  waiting: "·",
  running: "▶",
  done: "✓",
  skipped: "–",
  failed: "✕",
  aborted: "■",
  fail: "✕",
  inconclusive: "?",
};

/** These belong to one board, and are never carried over to the next. */
const OF_ONE_BOARD = ["serial", "notes"];

/** The bar of a live level reaches this far under its held peak. */
const BAR_DB = 20;

let shownOutcome = "";

/** @type {State} */
let latest = { revision: 0 };

/** The run whose verdict has been put away, because the next board is being entered. */
let dismissed = "";

/** @param {string} name */
const field = (name) => /** @type {HTMLInputElement} */ (formOf("run-form").elements.namedItem(name));

/** @param {Outcome | undefined} outcome */
const keyOf = (outcome) => (outcome ? `${outcome.folder} ${outcome.verdict}` : "");

function dismiss() {
  dismissed = keyOf(latest.run?.outcome);
  showRun(latest);
}

onSubmit("run-form", "run-error", async (data) => {
  dismiss();
  try {
    if (!field("serial").value.trim()) throw new Error("A run needs a serial. Type or scan it.");
    await api("run", { ...Object.fromEntries(data), all_prompts: data.has("all_prompts") });
    field("notes").value = "";
  } finally {
    // A second scan must not be added to the first.
    field("serial").value = "";
  }
});
field("serial").addEventListener("input", dismiss);

/** Goes on with an earlier run. @param {"resume" | "repeat"} how @param {string} folder @param {number} [step] */
export function goOn(how, folder, step) {
  dismiss();
  location.hash = "#run";
  fill("run-error", []);
  // The form's choices go too, so that a reload puts them back.
  const choices = Object.fromEntries(new FormData(formOf("run-form")));
  api(how, { ...choices, folder, step, all_prompts: field("all_prompts").checked }).then(
    () => (dismissed = ""),
    (error) => fill("run-error", [error.message]),
  );
}

addEventListener("click", (event) => {
  const { resume, repeat, step } =
    event.target instanceof HTMLElement ? event.target.dataset : /** @type {DOMStringMap} */ ({});
  if (resume) goOn("resume", resume);
  if (repeat) goOn("repeat", repeat, Number(step));
});

/** @param {{ operator_mode: boolean, serial_pattern: string | null }} mode */
export function lockRun(mode) {
  if (mode.serial_pattern) field("serial").placeholder = mode.serial_pattern;
  if (!mode.operator_mode) return;
  document.body.classList.add("operator-mode");
  for (const select of document.querySelectorAll("select[name]:not([name=verdict])"))
    select.toggleAttribute("disabled", true);
  for (const name of ["operator", "lot"]) field(name).placeholder = "Required";
}

/** Puts the last run's choices back after a reload. @param {State} state */
export function restoreRun(state) {
  for (const [name, value] of Object.entries(state.run?.order ?? {})) {
    if (field(name) && typeof value === "boolean") field(name).checked = value;
    else if (field(name) && value && !OF_ONE_BOARD.includes(name)) field(name).value = String(value);
  }
}

/** @param {LiveLevel} level */
const liveLevel = (level) =>
  tag("div", [
    tag("span", [`${(level.frequency_hz / 1e6).toFixed(2)} MHz`]),
    tag("meter", [], {
      min: String(level.held_dbuv_m - BAR_DB),
      max: String(level.held_dbuv_m),
      value: String(level.now_dbuv_m),
    }),
    tag("span", [`Now ${level.now_dbuv_m.toFixed(1)}`]),
    tag("strong", [`Held ${level.held_dbuv_m.toFixed(1)} dBµV/m`]),
  ]);

/** @param {CutOff} run */
const cutOff = (run) =>
  tag(run.still_powered || run.problem ? "p.error" : "p.card.offer", [
    tag("span", [
      run.problem ?? `The run of ${run.serial || run.board} was cut off. `,
      run.still_powered
        ? `THE BOARD MAY STILL BE POWERED. Switch it off by hand. ${run.still_powered} `
        : !run.problem && "Its supply has been switched off. ",
    ]),
    !run.problem && tag("button", ["Resume"], { "data-resume": run.folder }),
  ]);

/** A step that has run is marked by what it found. @param {Step} step @param {number} index @param {string | undefined} folder */
function stepLine(step, index, folder) {
  const state = step.state === "done" && step.verdict && step.verdict !== "pass" ? step.verdict : step.state;
  const repeat = { "data-repeat": folder ?? "", "data-step": `${index + 1}`, "aria-label": `Repeat: ${step.title}` };
  return tag(`li.${state}`, [
    tag("span", [MARKS[state] ?? "!"], { role: "img", "aria-label": state }),
    step.title,
    Boolean(folder) && step.can_repeat && step.state !== "waiting" && tag("button", ["Repeat"], repeat),
  ]);
}

/** @param {State} state @param {State["run"]} run */
function showBanner({ busy, lost, recovery }, run) {
  const doing = run?.reporting ? "Writing the report" : run?.steps?.find((step) => step.state === "running")?.title;
  if (lost) showWaiting("verdict", "No station", "If a board was under test, it may still be on.");
  else if (busy === "recovery") showWaiting("verdict", "Wait", "Switching off after a run that was cut off.");
  else if (run?.outcome) showVerdict("verdict", run.outcome);
  else if (busy === "run")
    showWaiting("verdict", "Testing…", [run?.order.serial, run?.retest && "RETEST", doing].filter(Boolean).join(" · "));
  else if (run) showWaiting("verdict", "No verdict", "The last run could not be made.");
  else if (recovery?.runs.some((one) => one.still_powered))
    showWaiting("verdict", "Not safe", "See that the board is off, and then scan the next serial.");
  else showWaiting("verdict", "Ready", "Put a board on the bench, type or scan its serial, and press Enter.");
}

/** @param {State} state */
export function showRun(state) {
  latest = state;
  const { busy, recovery } = state;
  if (busy === "run" && !state.run?.outcome) dismissed = "";
  const run = dismissed && keyOf(state.run?.outcome) === dismissed ? undefined : state.run;
  field("serial").readOnly = Boolean(busy);
  showBanner(state, run);
  byId("turning").hidden = !run?.turning?.length;
  fill("turning", (run?.turning ?? []).map(liveLevel));
  fill("expected", [busy === "run" ? run?.expected : ""]);
  fill("cut-off", busy === "run" ? [] : (recovery?.runs ?? []).map(cutOff));

  byId("steps").hidden = !run?.steps;
  fill(
    "steps",
    (run?.steps ?? []).map((step, index) => stepLine(step, index, busy ? undefined : run?.outcome?.folder)),
  );
  fill("run-lines", [resultTable(run?.lines ?? [])]);
  picture("run-plot", run?.outcome ? undefined : run?.plot);
  showRunPlots("run-viewer", run?.outcome);
  if (run) showError("run-error", [run.error, ...(run.warnings ?? [])].filter(Boolean).join("\n"));

  // Filling the findings again would fold up whatever the operator has opened.
  const outcome = JSON.stringify(run?.outcome ?? null);
  if (outcome !== shownOutcome) fill("run-findings", run?.outcome ? findings(run.outcome, false) : []);
  shownOutcome = outcome;
}
