/** Called each time that the page is opened. */
export function openSetUp() {}

/** Called with each new state of the station. @param {State} _state */
export function showSetUp(_state) {}
