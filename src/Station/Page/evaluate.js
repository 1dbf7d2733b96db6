import { api, byId, fill, formOf, onSubmit } from "./dom.js";
import { findings, resultTable, showVerdict, showWaiting } from "./outcome.js";

import { showRunPlots } from "./plots.js";

const STORED = "evaluated";

/** @param {Outcome | null} outcome */
function show(outcome) {
  if (outcome) showVerdict("evaluate-verdict", outcome);
  else
    showWaiting(
      "evaluate-verdict",
      "Saved files",
      "Drop a board's files anywhere on this page to get the same report as from a run.",
    );
  fill("evaluate-findings", outcome ? findings(outcome, true) : []);
  fill("evaluate-lines", [resultTable(outcome?.lines ?? [])]);
  showRunPlots("evaluate-viewer", outcome);
  localStorage.setItem(STORED, JSON.stringify(outcome));
}

// The last verdict goes first, so that it can never stand beside other files' error.
onSubmit("evaluate-form", "evaluate-error", async (data) => {
  show(null);
  show(await api("evaluate", data));
});

// A bench file gives the whole site, and a verdict is only of the files and the serial that gave it.
formOf("evaluate-form").addEventListener("input", () => {
  byId("evaluate-site").toggleAttribute("disabled", Boolean(new FormData(formOf("evaluate-form")).get("bench")));
  show(null);
});

byId("evaluate-page").addEventListener("dragover", (event) => event.preventDefault());
byId("evaluate-page").addEventListener("drop", (event) => {
  const files = /** @type {HTMLInputElement} */ (formOf("evaluate-form").elements.namedItem("files"));
  if (
    !event.dataTransfer?.files.length ||
    (event.target instanceof HTMLInputElement && event.target.type === "file" && event.target !== files)
  )
    return;
  event.preventDefault();
  files.files = event.dataTransfer.files;
  formOf("evaluate-form").requestSubmit();
});

show(JSON.parse(localStorage.getItem(STORED) ?? "null"));
