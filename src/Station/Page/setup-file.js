// One settings file while it is being edited. The page keeps only the changes; the station makes them in the file's
// own text, and says what the result holds.
import { api, tag } from "./dom.js";

/** A preview waits this long for the next key. */
const TYPING_MS = 250;

const NEW_FILE = "";

export class LabFile {
  /** Null until the file has been saved. @type {string | null} */
  version = null;

  /** What the file held when the fields were last laid out. @type {Record<string, string>} */
  values = {};

  /** Changes that are in `values` already. @type {FileEdit[]} */
  #settled = [];

  /** What has been typed since. @type {Map<string, string>} */
  #typed = new Map();

  #timer = 0;
  #asked = 0;

  /** Lays the fields out afresh. */
  onLayOut = () => {};

  /** Called when the file has been opened, changed or saved. */
  onChange = () => {};

  /** Called when the lab's folder has gained or changed this file. */
  onSaved = async () => {};

  /** @param {"bench" | "board"} kind */
  constructor(kind) {
    this.kind = kind;
    this.chooser = /** @type {HTMLSelectElement} */ (tag("select", [], { id: `setup-${kind}-file` }));
    this.nameBox = /** @type {HTMLInputElement} */ (tag("input", [], { id: `setup-${kind}-name`, maxlength: "80" }));
    this.status = tag("span.setup-status", [], { id: `setup-${kind}-status`, role: "status" });
    this.problem = tag("p.error", [], { id: `setup-${kind}-problem`, role: "alert" });
    this.notes = tag("div.card.findings", [], { id: `setup-${kind}-notes` });
    this.pictures = tag("div.setup-pictures", [], { id: `setup-${kind}-pictures` });
    this.nameLabel = tag("label", ["File name", this.nameBox]);
    this.bar = tag("div.card.setup-bar", [
      tag("label", [kind === "bench" ? "Bench file" : "Board file", this.chooser]),
      this.nameLabel,
      this.status,
      this.button("Open again", () => this.open(this.chooser.value)),
      this.button(`Save the ${kind}`, () => this.#save(), ".primary"),
    ]);
    this.chooser.addEventListener("change", () => this.attempt(() => this.open(this.chooser.value)));
    this.nameBox.addEventListener("input", () => this.#changed());
  }

  get name() {
    return this.nameBox.value.trim();
  }

  get isSaved() {
    return this.version !== null && this.#edits().length === 0;
  }

  /** @param {FileEdit[]} more */
  draft(more = []) {
    return { name: this.name, version: this.version, edits: [...this.#edits(), ...more] };
  }

  /** @param {string} key */
  valueOf(key) {
    return this.#typed.get(key) ?? this.values[key] ?? "";
  }

  /** The paths of a list's items. @param {string} list */
  items(list) {
    const keys = Object.keys(this.values).filter((key) => key.startsWith(`${list}.`));
    return [...new Set(keys.map((key) => `${list}.${key.slice(list.length + 1).split(".")[0]}`))].filter((path) =>
      /\.\d+$/.test(path),
    );
  }

  /** @param {string[]} names */
  offer(names) {
    this.chooser.replaceChildren(...names.map((name) => new Option(name)), new Option(`A new ${this.kind}`, NEW_FILE));
    this.chooser.value = this.version === null ? NEW_FILE : this.name;
  }

  /** Drops any unsaved changes. @param {string} name Empty for a new file. */
  async open(name) {
    clearTimeout(this.#timer);
    this.version = name ? (await api(`setup/${this.kind}/open`, { name })).version : null;
    this.nameBox.value = name || `${this.kind}.yaml`;
    this.chooser.value = name;
    this.#settled = [];
    this.#typed.clear();
    this.values = {};
    this.notes.replaceChildren();
    this.pictures.replaceChildren();
    this.#showStatus();
    await this.restructure([]).catch((error) => {
      this.onLayOut();
      throw error;
    });
  }

  /** @param {string} key @param {string} value */
  type(key, value) {
    if (value === (this.values[key] ?? "")) this.#typed.delete(key);
    else this.#typed.set(key, value);
    this.#changed();
  }

  /** Makes changes that add or remove fields. Refused ones are forgotten. @param {FileEdit[]} edits */
  async restructure(edits) {
    clearTimeout(this.#timer);
    const typed = new Map(this.#typed);
    const draft = this.draft(edits);
    this.values = (await this.#preview(draft)).values;
    this.#settled = draft.edits;
    for (const [key, value] of typed) if (this.#typed.get(key) === value) this.#typed.delete(key);
    this.onLayOut();
    this.#showStatus();
  }

  /** Shows any refusal beside the file. @param {() => Promise<unknown>} act */
  attempt(act) {
    return act().catch((error) => this.problem.replaceChildren(error.message));
  }

  /** @param {string} words @param {() => Promise<unknown>} act */
  button(words, act, classes = "") {
    const button = tag(`button${classes}`, [words], { type: "button" });
    button.addEventListener("click", () => this.attempt(act));
    return button;
  }

  #edits() {
    return [...this.#settled, ...[...this.#typed].map(([key, value]) => ({ key, value }))];
  }

  #changed() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.attempt(() => this.#preview(this.draft())), TYPING_MS);
    this.#showStatus();
  }

  /** @param {object} draft @returns {Promise<FilePreview>} */
  async #preview(draft) {
    const asked = ++this.#asked;
    /** @type {FilePreview} */
    const preview = await api(`setup/${this.kind}/preview`, draft);
    if (asked !== this.#asked) return preview;
    this.problem.replaceChildren(preview.problem ?? "");

    // While a value is half typed, the last good drawing stays, dimmed.
    for (const shown of [this.notes, this.pictures]) shown.classList.toggle("setup-stale", !preview.pictures);
    if (!preview.pictures) return preview;
    this.notes.replaceChildren(...(preview.notes ?? []).map((note) => tag("p", [note])));
    this.#showPictures(preview.pictures);
    return preview;
  }

  /**
   * Images are reused, so that each stays on show until its successor has loaded.
   * @param {Record<string, string>} pictures
   */
  #showPictures(pictures) {
    const old = [...this.pictures.querySelectorAll("img")];
    const images = Object.entries(pictures).map(([alt, address]) => {
      const image = old.find((one) => one.alt === alt) ?? tag("img.card.plot", [], { alt });
      image.setAttribute("src", address);
      return image;
    });
    this.pictures.replaceChildren(...images);
  }

  async #save() {
    clearTimeout(this.#timer);
    await this.restructure([]);
    const saved = await api(`setup/${this.kind}/save`, { ...this.draft(), edits: this.#settled });
    this.version = saved.version;
    this.#settled = [];
    await this.onSaved();
    this.#showStatus(saved.kept ? ` The old one is ${saved.kept}.` : "");
  }

  #showStatus(remark = "") {
    this.nameLabel.hidden = this.version !== null;
    this.status.replaceChildren(this.isSaved ? `Saved as ${this.name}.${remark}` : "Not saved yet.");
    this.status.classList.toggle("setup-unsaved", !this.isSaved);
    this.onChange();
  }
}
