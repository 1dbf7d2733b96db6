import { byId, fill } from "./dom.js";

/** A scanner types a serial and then Enter with less than this many milliseconds between its keys. */
const SCANNER_MS = 150;

let lastTyped = -Infinity;
let isIgnoring = false;

/** @param {EventTarget | null} target */
const takesText = (target) =>
  (target instanceof HTMLInputElement && !target.readOnly) || target instanceof HTMLTextAreaElement;

/**
 * Keeps a scan that comes during a run from doing anything: from answering a prompt, and from leaving all or the end of
 * a serial for the next run.
 * @param {() => boolean} isBusy @param {() => boolean} answer Answers the prompt; false if there is none.
 */
export function guardKeys(isBusy, answer) {
  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const followsAKey = event.timeStamp - lastTyped < SCANNER_MS;
    const isCharacter = event.key.length === 1 && !event.ctrlKey && !event.metaKey;
    if (isCharacter && event.key !== " ") {
      isIgnoring = (isBusy() && !takesText(event.target)) || (isIgnoring && followsAKey);
      lastTyped = event.timeStamp;

      // Wherever the last click was, a scan is the next board's serial.
      if (!isIgnoring && !takesText(event.target) && byId("serial").checkVisibility()) byId("serial").focus();
    }
    if (isIgnoring && (followsAKey || isCharacter) && (isCharacter || event.key === "Enter")) {
      if (followsAKey || event.key !== " ") event.preventDefault();
      if (event.key === "Enter") fill("scan-ignored", ["A scan during a run is ignored. Scan it again afterwards."]);
      return;
    }
    if (event.key !== "Enter") return;

    // A key that is held down answers one prompt, and starts nothing.
    const actsItself =
      event.target instanceof HTMLElement && event.target.matches("a, summary, button:not(#prompt-done)");
    if (event.repeat || (!actsItself && !takesText(event.target) && answer())) event.preventDefault();
  }
  addEventListener("keydown", onKey, { capture: true });
  byId("serial").addEventListener("input", () => fill("scan-ignored", []));
}
