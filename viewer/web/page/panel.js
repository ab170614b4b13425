// The viewer in a panel of VS Code: it relays messages to and from the extension.

import { element, fail, start } from "./viewer.js";

/** @import { ToViewer } from "./messages.js" */

const editor = acquireVsCodeApi();

try {
  const send = await start((message, bytes) => editor.postMessage({ ...message, bytes }));
  const followTheme = () => {
    send({ type: "theme", dark: !document.body.className.includes("-light") });
  };
  followTheme();
  new MutationObserver(followTheme).observe(document.body, { attributeFilter: ["class"] });
  addEventListener("message", (/** @type {MessageEvent<ToViewer>} */ { data, origin }) => {
    if (origin === location.origin) send(data);
  });
  addEventListener("focus", () => element("viewer").focus());
  editor.postMessage({ type: "ready" });
} catch (error) {
  fail(error);
}
