// The form for lab.yaml.
import { api, byId, enable, fill, tag } from "./dom.js";
import { button, field, formWith, IMAGES, input, LONGEST, setValues, text } from "./issue-fields.js";

/** @type {[keyof LabEquipment, string, string][]} The key, label and input type. */
const EQUIPMENT = [
  ["name", "Equipment", "text"],
  ["model", "Maker and model", "text"],
  ["serial", "Serial", "text"],
  ["calibrated", "Calibrated", "date"],
  ["due", "Due", "date"],
  ["certificate", "Certificate", "text"],
];

let logo = "";
let isChanged = false;

export function labForm() {
  const fields = [
    field("Company", "lab-company"),
    tag("label", ["Address", tag("textarea", [], { id: "lab-address", rows: "2" })]),
    tag("div.logo", [
      field("Logo (PNG or JPEG)", "lab-logo", { type: "file", accept: IMAGES }),
      tag("div", [], { id: "lab-logo-shown" }),
    ]),
    field("Pattern of report numbers: {date}, {serial}, {board}, {run}", "lab-number", {
      placeholder: "TR-{date}-{serial}",
    }),
    tag("div.pair", [field("Who signs as tester", "lab-tester"), field("Who approves", "lab-approver")]),
    field("Usual conditions", "lab-conditions", { placeholder: "20 to 25 °C, 30 to 60 % relative humidity" }),
    tag("p.hint", ["A calibration record is tied to an instrument by its serial, and to an antenna by its name."]),
    tag("div", [], { id: "lab-equipment" }),
    tag("div.actions", [
      button("Add a calibration record", () => byId("lab-equipment").append(equipmentRow())),
      tag("button", ["Save the lab's details"], { id: "lab-save" }),
    ]),
  ];
  const form = tag(
    "form.card.scroll",
    [
      tag("h2", ["The lab, on every report"]),
      tag("p.error", [], { id: "lab-error", role: "alert" }),
      tag("fieldset", fields, { id: "lab-fields" }),
      tag("p.hint", [], { id: "lab-status", role: "status" }),
    ],
    { id: "lab-form" },
  );
  form.addEventListener("input", noteChange);
  return form;
}

/** What has been typed and not yet saved is left as it is. */
export async function loadLab() {
  if (!isChanged) show(await api("issue/lab"));
}

export async function saveLabIfChanged() {
  if (!isChanged) return;
  const form = formWith("lab", {
    company: text("lab-company"),
    address: text("lab-address")
      .split("\n")
      .filter((line) => line.trim()),
    logo,
    report_number: text("lab-number"),
    tester: text("lab-tester"),
    approver: text("lab-approver"),
    conditions: text("lab-conditions"),
    equipment: [...byId("lab-equipment").children].map(equipmentOf),
  });
  for (const file of input("lab-logo").files ?? []) form.set("logo", file);
  show(await api("issue/lab", form));
  fill("lab-status", ["Saved in lab.yaml."]);
}

function noteChange() {
  isChanged = true;
  fill("lab-status", ["Not saved yet."]);
  byId("issue-links").replaceChildren();
}

/** @param {LabShown} shown */
function show({ lab, problem, locked }) {
  isChanged = false;
  setValues({
    "lab-company": lab.company,
    "lab-address": lab.address.join("\n"),
    "lab-logo": "",
    "lab-number": lab.report_number,
    "lab-tester": lab.tester,
    "lab-approver": lab.approver,
    "lab-conditions": lab.conditions,
  });
  showLogo(lab.logo);
  byId("lab-equipment").replaceChildren(...lab.equipment.map((item) => equipmentRow(item)));
  byId("issue-testers").replaceChildren(new Option(lab.tester));
  byId("issue-approvers").replaceChildren(new Option(lab.approver));
  enable("lab-fields", !locked);
  fill("lab-error", [problem]);
  fill("lab-status", [locked && "In operator mode the lab's details cannot be changed."]);
}

/** @param {string} name */
function showLogo(name) {
  logo = name;
  const remove = () => {
    showLogo("");
    noteChange();
  };
  const src = `/api/issue/logo?${new URLSearchParams({ name })}`;
  const shown = name ? [tag("img", [], { src, alt: "The logo" }), button("Remove", remove)] : [];
  byId("lab-logo-shown").replaceChildren(...shown);
}

/** @param {LabEquipment} [item] */
function equipmentRow(item) {
  const fields = EQUIPMENT.map(([name, label, type]) =>
    tag("label", [label, tag("input", [], { name, type, maxlength: LONGEST, value: item?.[name] ?? "" })]),
  );
  const row = tag("div.equipment", fields);
  row.querySelector("input")?.setAttribute("required", "");
  const remove = () => {
    row.remove();
    noteChange();
  };
  row.append(button("Remove", remove));
  return row;
}

/** @param {Element} row */
const equipmentOf = (row) =>
  Object.fromEntries(
    [...row.querySelectorAll("input")].filter((one) => one.value).map((one) => [one.name, one.value.trim()]),
  );
