// The Set up page's inputs. Each is tied to one key of a file.
import { tag } from "./dom.js";

/** @typedef {import("./setup-file.js").LabFile} LabFile */

/** @param {LabFile} file @param {string} key @param {string} label @param {Record<string, string>} attributes */
export function textField(file, key, label, attributes = {}) {
  const input = /** @type {HTMLInputElement} */ (
    tag("input", [], { "data-key": key, maxlength: "300", autocomplete: "off", spellcheck: "false", ...attributes })
  );
  input.value = file.valueOf(key);
  input.addEventListener("input", () => file.type(key, input.value));
  return tag("label", [label, input]);
}

/**
 * @param {LabFile} file @param {string} key @param {string} label
 * @param {[string, string][]} options Each value and its words. The file's own is added if it is none of them.
 * @param {(value: string) => void} choose
 */
export function choiceField(file, key, label, options, choose = (value) => file.type(key, value)) {
  const select = /** @type {HTMLSelectElement} */ (tag("select", [], { "data-key": key }));
  const own = file.valueOf(key);
  if (!options.some(([value]) => value === own)) select.append(new Option(own || "not given", own));
  select.append(...options.map(([value, words]) => new Option(words, value)));
  select.value = own;
  select.addEventListener("change", () => choose(select.value));
  return tag("label", [label, select]);
}

/**
 * A place to drop a file on, or to click for one.
 * @param {string} id @param {string} words @param {(file: File) => Promise<unknown>} take
 */
export function dropZone(id, words, take) {
  const input = /** @type {HTMLInputElement} */ (tag("input", [], { type: "file", id }));
  const zone = tag("label.setup-drop", [words, input]);

  /** @param {FileList | null | undefined} files */
  const takeAll = async (files) => {
    for (const file of [...(files ?? [])]) await take(file);
    input.value = "";
  };
  input.addEventListener("change", () => takeAll(input.files));
  zone.addEventListener("dragover", (event) => event.preventDefault());
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    takeAll(event.dataTransfer?.files);
  });
  return zone;
}

/** @param {File} file @param {Record<string, string>} fields */
export function upload(file, fields) {
  const form = new FormData();
  form.append("file", file);
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return form;
}

/** @param {string} title @param {Child[]} children */
export const group = (title, children) => tag("section.card.setup-group", [tag("h2", [title]), ...children]);

/** @param {Child[]} children */
export const row = (...children) => tag("div.setup-row", children);

/** @param {string} words */
export const hint = (words) => tag("p.hint", [words]);
