// The page of a debug session's screen: it shows the adapter's pictures, and sends the mouse and keys.

const editor = acquireVsCodeApi();
const picture = /** @type {HTMLImageElement} */ (document.querySelector("img"));
const room = /** @type {HTMLElement} */ (document.querySelector("main"));
const wantsDrawn = /** @type {HTMLInputElement} */ (document.querySelector("input"));

/** PNG files in base64. @type {{shown: string, drawn: string | null}} */
let screen = { shown: "", drawn: null };

function show() {
  wantsDrawn.disabled = screen.drawn === null;
  picture.src = `data:image/png;base64,${(wantsDrawn.checked && screen.drawn) || screen.shown}`;
}

/** As large as fits, with each of its pixels a whole number of the display's. */
function fit() {
  const { naturalWidth: width, naturalHeight: height } = picture;
  const scale = Math.min(room.clientWidth / width, room.clientHeight / height) * devicePixelRatio;
  picture.width = (width * (Math.floor(scale) || scale)) / devicePixelRatio;
}

/** @param {PointerEvent} event */
function sendMouse({ type, pointerId, offsetX, offsetY, buttons }) {
  if (type === "pointerdown") picture.setPointerCapture(pointerId);
  /** @param {number} offset @param {number} size */
  const pixel = (offset, size) =>
    Math.max(0, Math.min(size - 1, Math.floor((offset * picture.naturalWidth) / picture.width)));
  const [x, y] = [pixel(offsetX, picture.naturalWidth), pixel(offsetY, picture.naturalHeight)];
  editor.postMessage({ type: "mouse", x, y, left: (buttons & 1) > 0, right: (buttons & 2) > 0 });
}

addEventListener("message", (/** @type {MessageEvent<typeof screen>} */ { data, origin }) => {
  if (origin !== location.origin) return;
  screen = data;
  show();
});
addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  // Function keys and shortcuts are the debugger's.
  if (ctrlKey || metaKey || /^(F\d+|Shift|Alt)$/.test(key)) return;
  const text = key === "Enter" ? "\n" : key;
  editor.postMessage({ type: "key", text: text.length === 1 ? text : undefined });
});
picture.onpointerdown = picture.onpointermove = picture.onpointerup = sendMouse;
picture.addEventListener("contextmenu", (event) => {
  event.preventDefault();
});
picture.onload = onresize = fit;
wantsDrawn.onchange = show;
editor.postMessage({ type: "ready" });
