// Loads the viewer, keeps it advancing, and passes its messages. The playground and the panel share it.

import init, { has_job, Viewer } from "./gpx_web.js";
import { resume, runSuspendable } from "./suspend.js";

/** @import { FromViewer, ToViewer } from "./messages.js" */

/** One byte more than the largest program, which is enough to refuse a larger file. */
const MAX_FILE = (16 << 20) + 1;
/** The viewer's shortcuts that the browser would act on too. */
const SHORTCUTS = /^(F[1235]|F1[01]|(Control|Meta)\+[degyz.])$/i;

/** @param {string} id */
export function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page lacks #${id}`);
  return found;
}

/** Covers the viewer with the reason why it cannot go on. @param {unknown} error */
export function fail(error) {
  // The first cause is the real one.
  if (element("cover").className === "failed") return;
  const cause = error instanceof Error ? error.message : String(error);
  element("cover").hidden = false;
  element("cover").className = "failed";
  element("state").textContent = /webgl/i.test(cause)
    ? "The viewer needs WebGL, which this browser lacks or has turned off."
    : `The viewer has stopped: ${cause}`;
}

/** The module's bytes. It needs no help from the host: no MIME type, and no length. */
async function download() {
  const progress = /** @type {HTMLProgressElement} */ (element("progress"));
  const response = await fetch(new URL("gpx_web_bg.wasm", import.meta.url));
  if (!response.ok || !response.body) throw new Error(`gpx_web_bg.wasm: ${response.status}`);
  let loaded = 0;
  const count = new TransformStream({
    transform(/** @type {Uint8Array} */ chunk, stream) {
      if (progress.hasAttribute("max")) progress.value = loaded += chunk.length;
      stream.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(count)).arrayBuffer();
}

/**
 * Starts the viewer on the page's canvas, and gives the function that sends it a message.
 * @param {(message: Exclude<FromViewer, {type: "choose"}>, bytes: Uint8Array<ArrayBuffer>) => void} receive
 * @param {(text: string) => void} [refuse] Says why a message was refused; by default, in the viewer.
 */
export async function start(receive, refuse) {
  const canvas = /** @type {HTMLCanvasElement} */ (element("viewer"));
  const wasm = await init({ module_or_path: await download() });
  await distrustFalseSizes(canvas);
  // Unlike a timer, a message is not delayed.
  const { port1, port2 } = new MessageChannel();
  let [awake, working, timer] = [false, false, 0];

  function wake() {
    if (!awake) port2.postMessage(null);
    awake = true;
  }

  function tick() {
    awake = false;
    clearTimeout(timer);
    const wait = viewer.advance();
    if (working) resume();
    else if (has_job()) {
      working = true;
      runSuspendable(wasm.run_job).then(() => (working = false), stop);
    }
    if (working || wait === 0) wake();
    else if (wait !== undefined) timer = setTimeout(wake, Math.min(wait, 60_000));
  }

  /** @param {unknown} error */
  function stop(error) {
    port1.close();
    fail(error);
  }

  /** @param {ToViewer} message */
  function send(message, bytes = new Uint8Array()) {
    const text = viewer.receive(JSON.stringify(message), bytes);
    if (text && refuse) refuse(text);
    else if (text) send({ type: "notice", text, error: true });
    return !text;
  }

  /** @param {File | undefined} file */
  async function open(file) {
    if (!file) return;
    try {
      const bytes = new Uint8Array(await file.slice(0, MAX_FILE).arrayBuffer());
      send({ type: "file", name: file.name }, bytes);
    } catch {
      send({ type: "notice", text: `Cannot read ${file.name}`, error: true });
    }
    canvas.focus();
  }

  const viewer = await Viewer.start(canvas, {
    wake,
    crash: stop,
    /** @param {string} json @param {Uint8Array<ArrayBuffer>} bytes */
    post(json, bytes) {
      const message = /** @type {FromViewer} */ (JSON.parse(json));
      queueMicrotask(() => (message.type === "choose" ? choose(open) : receive(message, bytes)));
    },
  });
  port1.onmessage = tick;
  // A lack of memory is a trap and no panic.
  addEventListener("error", ({ error }) => {
    if (error instanceof WebAssembly.RuntimeError) stop(error);
  });
  canvas.addEventListener("webglcontextlost", () => stop("the browser took its graphics away"));
  addEventListener("drop", (event) => void open(event.dataTransfer?.files[0]), true);
  addEventListener("keydown", keepShortcut, true);
  Object.assign(globalThis, { gpx: viewer });
  element("cover").hidden = true;
  return send;
}

/**
 * While Chromium emulates a phone, it reports sizes in the real screen's pixels, and eframe would
 * draw everything enlarged. Without that report, eframe works the size out itself.
 * @param {HTMLElement} canvas
 */
async function distrustFalseSizes(canvas) {
  /** @type {ResizeObserverEntry | undefined} */
  const entry = await new Promise((resolve) => {
    new ResizeObserver(([first], observer) => {
      observer.disconnect();
      resolve(first);
    }).observe(canvas);
  });
  const reported = entry?.devicePixelContentBoxSize?.[0]?.inlineSize ?? 0;
  if (Math.abs(reported - canvas.clientWidth * devicePixelRatio) > 2 * devicePixelRatio) {
    Reflect.deleteProperty(ResizeObserverEntry.prototype, "devicePixelContentBoxSize");
  }
}

/** @param {(file: File | undefined) => unknown} open */
function choose(open) {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.onchange = () => open(input.files?.[0]);
  input.click();
}

/** @param {KeyboardEvent} event */
function keepShortcut(event) {
  const modifier = event.ctrlKey ? "Control+" : event.metaKey ? "Meta+" : "";
  // AltGr, which types characters, counts as Control and Alt. Alt and an arrow turns the cursor.
  const ours = event.altKey ? event.key.startsWith("Arrow") : SHORTCUTS.test(modifier + event.key);
  if (ours && element("cover").hidden) event.preventDefault();
}
