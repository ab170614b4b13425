// The playground: links in the address, work that outlasts a reload, downloads and the clipboard.

import { decline, keep, recall } from "./storage.js";
import { element, fail, start } from "./viewer.js";

/** @import { FromViewer } from "./messages.js" */

/** The address that skips what was kept, in case that is what stops the viewer. */
const GALLERY = "#gallery";
const TITLE = document.title;

/** Whether there are edits that only this page holds. */
let atRisk = false;

/** @param {string} text */
function showAlert(text) {
  element("alert-text").textContent = text;
  element("alert").hidden = !text;
}

/** @param {string} text */
function notify(text, error = false) {
  send({ type: "notice", text, error });
}

/** @param {string} fragment */
function setAddress(fragment) {
  history.replaceState(null, "", location.pathname + location.search + fragment);
}

/** @param {Extract<FromViewer, {type: "save"}>} message @param {BlobPart} bytes */
function save({ name: suggestion, what }, bytes) {
  const question = "The file's name. Its extension sets the language.";
  const name = what === "programAs" ? prompt(question, suggestion) : suggestion;
  if (!name) return;
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  if (what === "export") return;
  send({ type: "saved", name });
  notify(`Downloaded ${name}`);
}

/** @param {string} fragment */
async function share(fragment) {
  setAddress(fragment);
  try {
    await navigator.clipboard.writeText(location.href);
    notify("Copied a link that holds the program");
  } catch {
    notify("The link is in the address bar: copy it from there");
  }
}

/** @param {Extract<FromViewer, {type: "keep"}>} message */
function remember({ work, linked }) {
  document.title = work ? `${work.name} - ${TITLE}` : TITLE;
  showAlert("");
  // A reload must not bring the link's program back in place of this one.
  if (!linked) setAddress("");
  const known = atRisk;
  atRisk = !keep(work) && work?.unsaved === true;
  if (atRisk && !known) notify("This browser cannot keep your edits. Save the program.", true);
}

function hasLink() {
  return /[#&](language|code)\b/.test(location.hash);
}

function openLink() {
  const fragment = location.hash;
  // The program that is open is kept first, since that clears any alert.
  if (hasLink()) setTimeout(() => send({ type: "link", fragment }));
}

const send = await start((message, bytes) => {
  if (message.type === "save") save(message, bytes);
  else if (message.type === "share") void share(message.fragment);
  else if (message.type === "keep") remember(message);
}, showAlert).catch((/** @type {unknown} */ error) => {
  fail(error);
  return () => false;
});

const work = location.hash === GALLERY ? undefined : recall(!hasLink());
if (!work || !send({ type: "restore", work })) {
  decline();
  send({ type: "gallery" });
}
openLink();
addEventListener("hashchange", openLink);
addEventListener("beforeunload", (event) => atRisk && event.preventDefault());
element("alert-close").onclick = () => showAlert("");
element("restart").onclick = () => {
  setAddress(GALLERY);
  location.reload();
};
element("viewer").focus();
