// Keeps the open program: across a reload of its tab, and until a later visit if it has unsaved edits.

/** @import { Work } from "./messages.js" */

const TAB = "gpx.tab";
const DRAFT = "gpx.draft.";
/** Each page writes a draft of its own, so that two tabs never overwrite each other's. */
const own = `${DRAFT}${Date.now()}`;
/** The draft that this page took over, until its own is written. @type {string | undefined} */
let inherited;

/**
 * The program to go on with: this tab's, or else the newest draft if that is wanted.
 * @param {boolean} orDraft
 * @returns {Work | undefined}
 */
export function recall(orDraft) {
  try {
    const drafts = Object.keys(localStorage).filter((key) => orDraft && key.startsWith(DRAFT));
    const kept = sessionStorage.getItem(TAB) ?? localStorage.getItem(drafts.sort().at(-1) ?? own);
    const { work, key } = JSON.parse(kept ?? "{}");
    inherited = key;
    return work ?? undefined;
  } catch {
    return undefined;
  }
}

/** Leaves the recalled draft where it is, since it could not be opened. */
export function decline() {
  inherited = undefined;
}

/** Says whether the browser had room, and allows it. @param {Work | null} work */
export function keep(work) {
  try {
    const kept = JSON.stringify({ work, key: own });
    sessionStorage.setItem(TAB, kept);
    if (inherited) localStorage.removeItem(inherited);
    if (work?.unsaved) localStorage.setItem(own, kept);
    else localStorage.removeItem(own);
    return true;
  } catch {
    return false;
  }
}
