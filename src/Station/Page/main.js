import { showBench } from "./bench.js";
import { diagram } from "./diagrams.js";
import { api, byId, enable, fill, formOf, tag } from "./dom.js";
import "./evaluate.js";
import { openHistory } from "./history.js";
import { openIssue } from "./issue.js";
import { lockRun, restoreRun, showRun } from "./run.js";
import { guardKeys } from "./scanner.js";
import { openSetUp, showSetUp } from "./setup.js";
import { showTune } from "./tune.js";

const PAGES = ["run", "tune", "evaluate", "bench", "history", "issue", "setup"];

/** @type {State} */
let state = { revision: 0 };

const currentPage = () => PAGES.find((page) => location.hash.split("/")[0] === `#${page}`) ?? "run";

function showPage() {
  for (const page of PAGES) byId(`${page}-page`).hidden = page !== currentPage();
  for (const link of document.querySelectorAll("header nav a"))
    link.ariaCurrent = link.getAttribute("href") === `#${currentPage()}` ? "page" : null;
  if (currentPage() === "history") openHistory();
  if (currentPage() === "issue") openIssue(location.hash.split("/")[1]);
  if (currentPage() === "setup") openSetUp();
  if (currentPage() === "run" && !state.prompt) byId("serial").focus();
  showSimulated();
}

/** The mark follows what the page shows, or else the bench that is chosen. */
function showSimulated() {
  const page = currentPage();
  const shown = { run: state.run, tune: state.tune, bench: state.check ?? state.calibrate }[page];
  const chosen = /** @type {HTMLSelectElement | null} */ (formOf(`${page}-form`)?.elements.namedItem("bench"));
  byId("simulated").hidden = !(state.busy
    ? state[state.busy]?.simulated
    : (shown?.simulated ?? /^sim(-[a-z-]+)?$/.test(chosen?.value ?? "")));
}

/** @param {State} next */
function show(next) {
  const before = state;
  state = next;
  if (before.revision === 0) restoreRun(state);
  enable("abort", Boolean(state.busy));
  for (const button of document.querySelectorAll("[data-starts]"))
    button.toggleAttribute("disabled", Boolean(state.busy));
  fill("notice", [state.outage]);
  showRun(state);
  showTune(state);
  showBench(state);
  showSetUp(state);
  showSimulated();

  byId("prompt").hidden = !state.prompt;
  if (state.prompt && state.prompt.id !== before.prompt?.id) {
    byId("prompt-diagram").innerHTML = diagram(state.prompt.turns ? "turn" : state.prompt.kind);
    fill("prompt-count", [state.prompt.of > 1 ? `${state.prompt.number} of ${state.prompt.of}` : ""]);
    fill(
      "prompt-text",
      state.prompt.lines.map((line) => tag("li", [line])),
    );
    byId("prompt-done").focus();
  }
  if (before.busy && !state.busy && currentPage() === "run") byId("serial").focus();
}

async function follow() {
  for (let known = 0; ;) {
    try {
      show(await api(`state?after=${known}`));
      known = state.revision;
    } catch (error) {
      known = 0;
      showRun({ revision: 0, lost: true });
      fill("notice", [/** @type {Error} */ (error).message]);
    }
    await new Promise((resume) => setTimeout(resume, known ? 80 : 1000));
  }
}

const abort = () =>
  api("abort", {}).catch((error) => fill("notice", [`${error.message} Switch the board off by hand.`]));

function answer() {
  if (state.prompt) api("answer", { id: state.prompt.id });
  return Boolean(state.prompt);
}

byId("abort").addEventListener("click", abort);
byId("prompt-done").addEventListener("click", answer);
guardKeys(() => Boolean(state.busy), answer);
addEventListener("hashchange", showPage);
addEventListener("change", showSimulated);
addEventListener("keydown", (event) => {
  if (event.key === "Escape" && state.busy) abort();
});

/** Lists the lab's files again. @param {Record<string, string>} wanted The ones to select, by kind. */
async function offerChoices(wanted) {
  /** @type {Record<string, string[]>} */
  const choices = await api("choices");
  for (const select of document.querySelectorAll("select")) {
    if (!choices[select.name]) continue;
    const isOptional = select.dataset.none !== undefined;
    const chosen = (isOptional ? null : wanted[select.name]) ?? select.value;
    select.replaceChildren(...choices[select.name].map((name) => new Option(name)));
    if (isOptional) select.prepend(new Option(select.dataset.none, "", true, true));
    if (choices[select.name].includes(chosen)) select.value = chosen;
  }
  showSimulated();
}

addEventListener("files-saved", (event) => offerChoices(/** @type {CustomEvent} */ (event).detail));
await offerChoices({});
lockRun(await api("mode"));
showPage();
follow();
