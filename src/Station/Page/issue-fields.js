// The pieces that both of the Report page's forms are made of.
import { byId, tag } from "./dom.js";

export const LONGEST = "200";
export const IMAGES = "image/png,image/jpeg";

/** @param {string} label @param {string} id @param {Record<string, string>} attributes */
export const field = (label, id, attributes = {}) =>
  tag("label", [label, tag("input", [], { id, maxlength: LONGEST, autocomplete: "off", ...attributes })]);

/** @param {string} id */
export const input = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @param {string} id */
export const text = (id) => input(id).value.trim();

/** @param {Record<string, string | number | null>} values By id. */
export function setValues(values) {
  for (const [id, value] of Object.entries(values)) input(id).value = String(value ?? "");
}

/** @param {string} words @param {() => void} act @param {Record<string, string>} attributes */
export function button(words, act, attributes = {}) {
  const element = tag("button", [words], { type: "button", ...attributes });
  element.addEventListener("click", act);
  return element;
}

/** @param {string} name @param {object} value */
export function formWith(name, value) {
  const form = new FormData();
  form.set(name, JSON.stringify(value));
  return form;
}
