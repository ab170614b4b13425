// The viewer in a panel of VS Code: it relays messages to and from the extension.

import { element, fail, start } from "./viewer.js";

/** @import { ToViewer } from "./messages.js" */

const editor = acquireVsCodeApi();

/**
 * eframe keeps every key to itself. These few lead out of the panel, so VS Code must hear them.
 * @param {KeyboardEvent} event
 */
function passOnShortcut(event) {
  const leadsOut = /^(P|w|Tab|\d)$/.test(event.key) && (event.ctrlKey || event.metaKey);
  if (!event.isTrusted || !(leadsOut || event.key === "F1")) return;
  event.stopPropagation();
  event.preventDefault();
  dispatchEvent(new KeyboardEvent(event.type, event));
}

try {
  // eframe takes the keyboard as it starts, and again in each frame while it thinks that it has it.
  document.body.inert = true;
  const send = await start((message, bytes) => editor.postMessage({ ...message, bytes }));
  document.body.inert = false;
  addEventListener("blur", () =>
    /** @type {HTMLElement | null} */ (document.activeElement)?.blur(),
  );
  addEventListener("focus", () => element("viewer").focus());
  addEventListener("keydown", passOnShortcut, true);

  const followTheme = () => {
    send({ type: "theme", dark: !document.body.className.includes("-light") });
  };
  followTheme();
  new MutationObserver(followTheme).observe(document.body, { attributeFilter: ["class"] });
  addEventListener("message", (/** @type {MessageEvent<ToViewer>} */ { data, origin }) => {
    if (origin === location.origin) send(data);
  });
  editor.postMessage({ type: "ready" });
} catch (error) {
  fail(error);
}
