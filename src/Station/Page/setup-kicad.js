// Makes a board file from a dropped KiCad board.
import { api, tag } from "./dom.js";
import { dropZone, hint, row, upload } from "./setup-fields.js";

/** @typedef {import("./setup-file.js").LabFile} LabFile */

const question = tag("div.card.setup-group", [], { id: "setup-kicad-feeds" });

/** What the last import assumed. */
export const importNotes = tag("div.card.findings", [], { id: "setup-kicad-notes" });

/** @param {string} id @param {string} value */
const box = (id, value = "") => /** @type {HTMLInputElement} */ (tag("input", [], { id: `setup-kicad-${id}`, value }));

/** @param {LabFile} board @param {File} file @param {Record<string, string>} fields */
async function importBoard(board, file, fields) {
  /** @type {{ name: string, notes: string[] }} */
  const imported = await api("setup/kicad", upload(file, fields));
  question.replaceChildren();
  await board.open(imported.name);
  await board.onSaved();
  importNotes.dataset.of = imported.name;
  importNotes.hidden = false;
  importNotes.replaceChildren(tag("h2", ["What was assumed"]), ...imported.notes.map((note) => tag("p", [note])));
}

/** @param {LabFile} board @param {File} file */
async function askForFeed(board, file) {
  question.replaceChildren(hint(`Reading ${file.name}…`));
  /** @type {{ feeds: { name: string, words: string }[] }} */
  const { feeds } = await api("setup/kicad", upload(file, {})).finally(() => question.replaceChildren());
  board.problem.replaceChildren();
  const carrier = box("carrier", board.valueOf("carrier"));
  const transmitter = box("transmitter", board.valueOf("transmitter"));
  const other = box("feed");
  const bridge = box("bridge");

  /** @param {string} feed */
  const feedAt = async (feed) => {
    if (!feed.trim()) throw new Error("Name the part that lies across the loop, such as C2, or two pads.");
    const fields = { feed, carrier: carrier.value, transmitter: transmitter.value, bridge: bridge.value };
    await importBoard(board, file, fields);
  };
  question.replaceChildren(
    tag("h2", [`Where is the loop of ${file.name} fed?`]),
    row(tag("label", ["Carrier", carrier]), tag("label", ["Transmitter", transmitter])),
    ...feeds.map(({ name, words }) =>
      row(
        board.button(`Import, fed at ${name}`, () => feedAt(name), ".primary"),
        hint(words),
      ),
    ),
    hint(feeds.length ? "Or name another feed:" : "No likely feed was found. Name it:"),
    row(
      tag("label", ["A part, or two pads", other]),
      tag("label", ["Parts in the loop", bridge]),
      board.button("Import", () => feedAt(other.value)),
      board.button("Cancel", async () => question.replaceChildren()),
    ),
  );
}

/** @param {LabFile} board */
export const kicadParts = (board) => [
  dropZone("setup-kicad", "Drop a KiCad board (.kicad_pcb) here, or describe the board below", (file) =>
    board.attempt(() => askForFeed(board, file)),
  ),
  question,
];
