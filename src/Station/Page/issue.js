// The Report page: a run's details and photographs, and the PDF and workbook that they go into.
import { api, badge, byId, enable, fill, onSubmit, tag } from "./dom.js";
import { button, field, formWith, IMAGES, input, LONGEST, setValues, text } from "./issue-fields.js";
import { labForm, loadLab, saveLabIfChanged } from "./issue-lab.js";

/** The run that the form shows, and when it ended. */
let shown = { folder: "", ended: "" };

/** Requests go one after another, so that a report waits for the photographs that were dropped before it. */
let queue = Promise.resolve();

const runs = () => /** @type {HTMLSelectElement} */ (byId("issue-run"));
const path = () => `issue/runs/${encodeURIComponent(shown.folder)}`;
const dropLinks = () => byId("issue-links").replaceChildren();

/** @param {() => Promise<void>} act @param {string} errorId */
function inTurn(act, errorId = "issue-error") {
  queue = queue.then(act).catch((error) => fill(errorId, [error.message]));
  return queue;
}

/** Called each time that the page is opened, as "#issue" or "#issue/RUN-FOLDER". @param {string | undefined} folder */
export function openIssue(folder) {
  inTurn(async () => {
    fill("issue-error", []);
    await loadLab();
    /** @type {string[]} */
    const offered = await api("issue/runs");
    const chosen = folder || offered[0];
    runs().replaceChildren(...[...new Set(folder ? [...offered, folder] : offered)].map((name) => new Option(name)));
    runs().value = chosen ?? "";
    if (chosen) await loadRun(chosen);
    else fill("issue-about", ["There is no run yet. Make one on the Run or Evaluate page."]);
  });
}

/** Until the run has loaded the form is locked, so that one run's details cannot go to another. @param {string} folder */
async function loadRun(folder) {
  const before = shown;
  shown = { folder, ended: "" };
  enable("issue-fields", false);
  enable("issue-write", false);
  fill("issue-about", []);
  dropLinks();
  /** @type {IssueShown} */
  const run = await api(path());
  shown.ended = run.details.signed_for;
  showAbout(run);

  // Coming back from another page keeps what was typed.
  if (before.folder !== folder || before.ended !== shown.ended) showDetails(run.details);
  enable("issue-fields", true);
  enable("issue-write", true);
}

/** @param {IssueShown} run */
function showAbout(run) {
  fill("issue-about", [
    run.simulated && tag("span.tag", ["SIMULATED"]),
    badge(run.verdict, run.headline),
    `${run.board}, serial ${run.serial || "not given"}`,
  ]);
  input("issue-number").placeholder = run.usual_number;
}

/** @param {IssueShown["details"]} details */
function showDetails(details) {
  setValues({
    "issue-number": details.report_number,
    "issue-product": details.product,
    "issue-revision": details.revision,
    "issue-temperature": details.temperature_c,
    "issue-humidity": details.humidity_percent,
    "issue-tested": details.tested.name,
    "issue-tested-on": details.tested.date,
    "issue-approved": details.approved.name,
    "issue-approved-on": details.approved.date,
  });
  byId("issue-gallery").replaceChildren(...details.photographs.map(figure));
}

/** @param {Photograph} photograph */
function figure({ file, caption }) {
  const element = tag("figure", [
    tag("img", [], { src: `/api/${path()}/${encodeURIComponent(file)}`, alt: "Set-up photograph" }),
    tag("input", [], { value: caption, maxlength: LONGEST, placeholder: "Caption", "aria-label": "Caption" }),
    button("Remove", () => {
      element.remove();
      dropLinks();
    }),
  ]);
  element.dataset.file = file;
  return element;
}

const photographs = () =>
  [...byId("issue-gallery").querySelectorAll("figure")].map((element) => ({
    file: element.dataset.file,
    caption: element.querySelector("input")?.value.trim(),
  }));

/** @param {File[]} files */
async function addPhotographs(files) {
  if (!files.length || !shown.ended) return;
  fill("issue-error", []);
  dropLinks();
  const form = formWith("kept", photographs());
  for (const file of files) form.append("photographs", file);
  /** @type {Photograph[]} */
  const all = await api(`${path()}/photographs`, form);
  const added = all.filter((one) => !photographs().some((known) => known.file === one.file));
  byId("issue-gallery").append(...added.map(figure));
}

function details() {
  /** @param {string} id */
  const number = (id) => (text(id) ? Number(text(id)) : null);
  /** @param {string} id */
  const signature = (id) => ({ name: text(id), date: text(`${id}-on`) || null });
  return {
    report_number: text("issue-number"),
    product: text("issue-product"),
    revision: text("issue-revision"),
    temperature_c: number("issue-temperature"),
    humidity_percent: number("issue-humidity"),
    photographs: photographs(),
    tested: signature("issue-tested"),
    approved: signature("issue-approved"),
    signed_for: shown.ended,
  };
}

async function write() {
  enable("issue-write", false);
  try {
    await saveLabIfChanged();
    fill("issue-links", ["Writing…"]);
    /** @type {IssueShown} */
    const run = await api(path(), formWith("details", details()));
    showAbout(run);
    fill("issue-error", [run.warning]);
    fill("issue-links", [
      tag("a.button", ["PDF"], { id: "issue-pdf", href: run.pdf ?? "", download: `${shown.folder}.pdf` }),
      tag("a.button", ["Workbook"], { id: "issue-workbook", href: run.workbook ?? "" }),
    ]);
  } catch (error) {
    dropLinks();
    throw error;
  } finally {
    enable("issue-write", true);
  }
}

function runForm() {
  const fields = [
    tag("div.row", [
      field("Report number", "issue-number"),
      field("Product", "issue-product"),
      field("Revision", "issue-revision"),
      field("Temperature (°C)", "issue-temperature", { type: "number", step: "any" }),
      field("Humidity (%)", "issue-humidity", { type: "number", step: "any", min: "0", max: "100" }),
    ]),
    tag("div.row.signing", [
      field("Tested by", "issue-tested", { list: "issue-testers" }),
      field("Tested on", "issue-tested-on", { type: "date" }),
      field("Approved by", "issue-approved", { list: "issue-approvers" }),
      field("Approved on", "issue-approved-on", { type: "date" }),
    ]),
    tag("label.drop", [
      "Set-up photographs: drop PNG or JPEG files here",
      tag("input", [], { id: "issue-photographs", type: "file", accept: IMAGES, multiple: "" }),
    ]),
    tag("div", [], { id: "issue-gallery" }),
    tag("datalist", [], { id: "issue-testers" }),
    tag("datalist", [], { id: "issue-approvers" }),
  ];
  return tag(
    "form.card",
    [
      tag("h2", ["This report"]),
      tag("label", ["Run", tag("select", [], { id: "issue-run" })]),
      tag("p.actions", [], { id: "issue-about" }),
      tag("fieldset.scroll", fields, { id: "issue-fields", disabled: "" }),
      tag("p.error", [], { id: "issue-error", role: "alert" }),
      tag("div.actions", [
        tag("button.primary", ["Write the report"], { id: "issue-write", disabled: "" }),
        tag("div.actions", [], { id: "issue-links", role: "status" }),
      ]),
    ],
    { id: "issue-form" },
  );
}

byId("issue-page").classList.add("page");
byId("issue-page").append(runForm(), labForm());
onSubmit("issue-form", "issue-error", () => inTurn(write));
onSubmit("lab-form", "lab-error", () => inTurn(saveLabIfChanged, "lab-error"));
runs().addEventListener("change", () => (location.hash = `#issue/${runs().value}`));

// The links go as soon as the files behind them are out of date.
byId("issue-fields").addEventListener("input", dropLinks);
byId("issue-photographs").addEventListener("change", () => {
  const files = [...(input("issue-photographs").files ?? [])];
  input("issue-photographs").value = "";
  inTurn(() => addPhotographs(files));
});
byId("issue-page").addEventListener("dragover", (event) => event.preventDefault());
byId("issue-page").addEventListener("drop", (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (!files.length || event.target === byId("lab-logo")) return;
  event.preventDefault();
  inTurn(() => addPhotographs(files));
});
