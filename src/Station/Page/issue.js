/** Called each time that the page is opened, as "#issue" or "#issue/RUN-FOLDER". @param {string | undefined} _folder */
export function openIssue(_folder) {}
