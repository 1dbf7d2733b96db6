import { api, byId, tag } from "./dom.js";

const HEIGHT = 280;
const MOST_OFFERED = 20;

/** Shows a finished run's plots, with the board's earlier runs to overlay. @param {string} id @param {Outcome | null | undefined} outcome */
export async function showRunPlots(id, outcome) {
  const home = byId(id);
  const key = outcome ? `${outcome.folder} ${outcome.verdict}` : "";
  if (home.dataset.shown === key) return;
  home.dataset.shown = key;
  home.hidden = true;
  if (!outcome?.folder) return;

  const loaded = await Promise.all([
    api(`figures/${outcome.folder}`),
    api(`history?board=${encodeURIComponent(outcome.board)}`).catch(() => ({ runs: [] })),
  ]).catch(() => null);
  if (!loaded || home.dataset.shown !== key) return;
  /** @type {PastRun[]} */
  const others = loaded[1].runs.filter((/** @type {PastRun} */ run) => run.here && run.folder !== outcome.folder);
  const named = (/** @type {PastRun} */ run) =>
    new Option(`${run.serial || run.board}, ${new Date(run.started).toLocaleString("sv-SE").slice(5, 16)}`, run.folder);
  const options = [new Option("Overlay a run…", ""), ...others.slice(0, MOST_OFFERED).map(named)];
  const chooser = /** @type {HTMLSelectElement} */ (tag("select", options, { "aria-label": "Overlay a run" }));
  home.hidden = false;
  const overlay = showPlots(home, loaded[0], HEIGHT, chooser);
  chooser.onchange = async () => overlay(chooser.value ? await api(`figures/${chooser.value}`) : null);
}
