// The step that describes a board by its loop and its parts.
import { tag } from "./dom.js";
import { choiceField, group, hint, row, textField } from "./setup-fields.js";

/** @typedef {import("./setup-file.js").LabFile} LabFile */

const LADDER = "match.ladder";
const PLACES = { shunt: "Shunt", series: "In series", in_loop: "In the loop" };

/** The parts that each topology has a place for. @type {Record<string, string[]>} */
const PARTS = {
  "split-c-pi": ["c1", "c2", "c3", "l1", "l2"],
  "split-c": ["c1", "c2", "l1"],
  "shunt-c": ["c1", "c2", "l1"],
  none: [],
};

/** @param {LabFile} board */
const basics = (board) =>
  group("Board", [
    row(
      textField(board, "name", "Name"),
      textField(board, "carrier", "Carrier"),
      textField(board, "transmitter", "Transmitter", { placeholder: "as in the file" }),
    ),
    row(
      textField(board, "power", "Power", { placeholder: "the chip's" }),
      textField(board, "supply", "Supply", { placeholder: "the chip's" }),
      choiceField(board, "activation", "Started by", [
        ["manual", "a button"],
        ["automatic", "a sensor"],
        ["both", "either"],
      ]),
      choiceField(board, "battery", "Battery only", [
        ["", "no"],
        ["true", "yes"],
      ]),
    ),
  ]);

/** @param {LabFile} board */
function loop(board) {
  if (["layout", "table"].includes(board.valueOf("loop.model")))
    return group("Loop", [hint(`It is given by its ${board.valueOf("loop.model")}, which this page keeps as it is.`)]);
  const hasKnown = board.valueOf("loop.inductance") || board.valueOf("loop.total_resistance");
  return group("Loop, along the middle of its trace", [
    row(
      textField(board, "loop.width", "Width"),
      textField(board, "loop.height", "Height"),
      textField(board, "loop.diameter", "Or diameter"),
      textField(board, "loop.trace", "Trace width"),
    ),
    choiceField(board, "loop.pour", "Is a ground pour or a coin cell in the loop, or beside it?", [
      ["false", "No: the loop stands clear"],
      ["true", "Yes"],
    ]),
    tag(
      "details",
      [
        tag("summary", ["Known values, which override theory"]),
        row(
          textField(board, "loop.inductance", "Inductance", { placeholder: "from theory" }),
          textField(board, "loop.total_resistance", "Total resistance", { placeholder: "from theory" }),
        ),
      ],
      hasKnown ? { open: "" } : {},
    ),
  ]);
}

/** Parts that the new topology has no place for go with the old one. @param {LabFile} board @param {string} topology */
function changeTopology(board, topology) {
  const kept = topology === "shunt-c" ? ["c1", "l1"] : (PARTS[topology] ?? []);
  const dropped = PARTS["split-c-pi"].filter((part) => !kept.includes(part));
  const edits = dropped.map((part) => ({ key: `match.${part}`, value: "" }));
  board.attempt(() => board.restructure([{ key: "match.topology", value: topology }, ...edits]));
}

/** @param {LabFile} board @param {string} path */
function rung(board, path) {
  const given = Object.entries(PLACES).filter(([place]) => `${path}.${place}` in board.values);
  const places = given.length ? given : Object.entries(PLACES);
  return row(
    textField(board, `${path}.name`, "Part"),
    ...places.map(([place, words]) => textField(board, `${path}.${place}`, words)),
    board.items(LADDER).length > 1 && board.button("Remove", () => board.restructure([{ key: path, value: "" }])),
  );
}

/** @param {LabFile} board */
function match(board) {
  const rungs = board.items(LADDER);
  const size = choiceField(board, "match.package", "Parts' size", [
    ["0402", "0402"],
    ["0603", "0603"],
    ["ideal", "ideal"],
  ]);
  if (rungs.length) return group("Matching network, from the PA on", [size, ...rungs.map((path) => rung(board, path))]);
  const topology = choiceField(
    board,
    "match.topology",
    "Topology",
    [
      ["split-c-pi", "Split capacitor, with a filter"],
      ["split-c", "Split capacitor"],
      ["shunt-c", "One shunt capacitor"],
      ["none", "The bare loop"],
    ],
    (value) => changeTopology(board, value),
  );
  const parts = PARTS[board.valueOf("match.topology")] ?? [];
  return group("Matching network", [
    row(topology, size),
    row(...parts.map((part) => textField(board, `match.${part}`, part.toUpperCase()))),
  ]);
}

/** @param {LabFile} board */
export const boardFields = (board) => [basics(board), loop(board), match(board)];
