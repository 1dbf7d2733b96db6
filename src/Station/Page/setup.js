// The Set up page: from an empty folder to a bench and a board that are ready to run.
import { api, byId, fill, tag } from "./dom.js";
import { boardFields } from "./setup-board.js";
import { checkStep, showCheck } from "./setup-check.js";
import { LabFile } from "./setup-file.js";
import { hasSimulatedAnalyzer, instrumentFields, searchCard, showInstruments } from "./setup-instruments.js";
import { importNotes, kicadParts } from "./setup-kicad.js";
import { refusedTable, siteFields, tableFields } from "./setup-site.js";

const STEPS = {
  instruments: "Instruments",
  tables: "Antennas and cables",
  site: "Site",
  board: "Board",
  check: "Check and calibrate",
};

const bench = new LabFile("bench");
const board = new LabFile("board");

/** @type {State} */
let state = { revision: 0 };
let isOpen = false;

/** Marks a part of the page as belonging to some steps. @param {string} steps @param {HTMLElement} element */
function during(steps, element) {
  element.dataset.steps = steps;
  return element;
}

/** @param {string} step */
const fields = (step) => during(step, tag("div.setup-fields", [], { id: `setup-${step}` }));

/** @param {LabFile} file @param {Child[]} left @param {Child[]} right */
const editor = (file, left, right) =>
  tag("div.stack", [
    file.bar,
    tag("div.split", [
      tag("div.stack.scroll", left),
      tag("div.stack", [file.problem, tag("div.stack.scroll", right, { tabindex: "0", "aria-label": "Preview" })]),
    ]),
  ]);

function build() {
  const links = Object.entries(STEPS).map(([step, words], i) =>
    tag("a", [tag("b", [`${i + 1}`]), words], { href: `#setup/${step}` }),
  );
  const benchEditor = editor(
    bench,
    [fields("instruments"), fields("tables"), fields("site")],
    [
      during("instruments", searchCard(bench)),
      during("tables", refusedTable),
      during("tables site", bench.notes),
      during("tables", bench.pictures),
    ],
  );
  const boardEditor = editor(
    board,
    [...kicadParts(board), importNotes, fields("board")],
    [board.notes, board.pictures],
  );
  byId("setup-page").classList.add("page");
  byId("setup-page").replaceChildren(
    tag("div.side", [
      tag("div.card", links, { id: "setup-steps", role: "navigation", "aria-label": "Steps of the set-up" }),
      tag("p.hint", [], { id: "setup-folder" }),
      tag("p.error", [], { id: "setup-error", role: "alert" }),
    ]),
    during("instruments tables site", benchEditor),
    during("board", boardEditor),
    during("check", tag("div.split", checkStep(bench, board, offerFiles))),
  );
  showStep("");

  // A file that misses its place would otherwise be opened by the browser, and the unsaved changes lost.
  for (const name of ["dragover", "drop"]) byId("setup-page").addEventListener(name, (event) => event.preventDefault());
}

/** @param {string} step Empty for none. */
function showStep(step) {
  for (const part of byId("setup-page").querySelectorAll("[data-steps]"))
    part.toggleAttribute("hidden", !step || !part.getAttribute("data-steps")?.split(" ").includes(step));
  for (const link of byId("setup-steps").children)
    link.ariaCurrent = link.getAttribute("href") === `#setup/${step}` ? "step" : null;
}

function showState() {
  importNotes.hidden = importNotes.dataset.of !== board.name;
  showInstruments(bench, state);
  showCheck(bench, board, state);
  const offersTables = hasSimulatedAnalyzer(bench) && bench.items("site.antennas").length === 0;
  byId("setup-simulator-tables")?.toggleAttribute("hidden", !offersTables);
}

/** Has the other pages list the lab's files again, and select the saved ones. */
function offerFiles() {
  const saved = [bench, board].filter((file) => file.version !== null).map((file) => [file.kind, file.name]);
  dispatchEvent(new CustomEvent("files-saved", { detail: Object.fromEntries(saved) }));
}

/** @returns {Promise<SetUpOverview>} */
async function listFiles() {
  const overview = await api("setup");
  bench.offer(overview.bench);
  board.offer(overview.board);
  return overview;
}

async function openFiles() {
  const overview = await listFiles();
  if (overview.locked) throw new Error("This station is in operator mode, so it cannot be set up.");
  fill("setup-folder", [`Files are written to ${overview.folder}`]);
  if (!isOpen) for (const file of [bench, board]) await file.attempt(() => file.open(overview[file.kind][0] ?? ""));
  isOpen = true;
}

/** Called each time that the page is opened. */
export async function openSetUp() {
  try {
    await (isOpen ? listFiles() : openFiles());
    fill("setup-error", []);
  } catch (error) {
    fill("setup-error", [/** @type {Error} */ (error).message]);
  }
  const step = location.hash.split("/")[1];
  if (isOpen) showStep(Object.hasOwn(STEPS, step) ? step : "instruments");
}

/** Called with each new state of the station. @param {State} next */
export function showSetUp(next) {
  state = next;
  showState();
}

bench.onLayOut = () => {
  byId("setup-instruments").replaceChildren(...instrumentFields(bench));
  byId("setup-tables").replaceChildren(...tableFields(bench));
  byId("setup-site").replaceChildren(...siteFields(bench));
};
board.onLayOut = () => byId("setup-board").replaceChildren(...boardFields(board));
for (const file of [bench, board]) {
  file.onChange = showState;
  file.onSaved = async () => {
    await listFiles();
    offerFiles();
  };
}
build();
