// Running and debugging, with the real viewer and the real adapter.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";

import { Editor, eventually, ROOT, scenario, windowTitled } from "./editor.mjs";

const editor = new Editor();
const it = (name, body) => test(name, scenario(editor, body));

before(() => editor.start());
after(() => editor.stop());

function viewerOf(name) {
  return eventually(() => {
    const window = windowTitled(name);
    assert.ok(window, `no window is titled ${name}`);
    return window;
  });
}

it("F5 stops at a column breakpoint and steps back, with the grid in line", async () => {
  const text = fs.readFileSync(path.join(ROOT, "../../examples/burning-ship.gpx"), "utf8");
  const rows = text.trimEnd().split("\n");
  const y = rows.findIndex((row) => row.includes("XG"));
  const x = rows[y].indexOf("XG");
  await editor.open("burning-ship.gpx", text);
  await editor.sees(".codelens-decoration", "Debug");
  await editor.go(x, y);
  await editor.keyboard.press("Shift+F9");
  await editor.keyboard.press("F5");
  await editor.sees(".debug-call-stack .line-number", `${y + 1}:${x + 1}`);
  await editor.sees(".debug-top-stack-frame-line");
  await viewerOf("burning-ship.gpx");
  await eventually(async () => assert.deepEqual(await editor.crooked(x + 2), []));
  await (await editor.sees(".debug-variables .scope", "Stack")).click();
  await editor.sees(".debug-variables .expression .value");
  await editor.shoot("vscode-debugging");
  await (await editor.sees(".debug-toolbar .codicon-debug-step-back")).click();
  await editor.sees(".debug-call-stack .line-number", `${y + 1}:${x}`);
  await eventually(async () => assert.deepEqual(await editor.crooked(x + 2), []));
  await editor.keyboard.press("Shift+F5");
  await editor.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
});

it("each language is opened, and run in the one viewer by the title bar's button", async () => {
  const windows = new Set();
  const languages = {
    GPX: "Gammaplex",
    opx: "Omegaplex",
    gemooy: "Gemooy",
    gamelang: "Gamelang",
    grawlix: "Grawlix",
    b: "Brainfuck",
  };
  for (const [extension, language] of Object.entries(languages)) {
    await editor.open(`one.${extension}`);
    await editor.sees('[id="status.editor.mode"]', language);
    await (await editor.sees(".editor-actions .codicon-play")).click();
    windows.add(await viewerOf(`one.${extension}`));
  }
  assert.equal(windows.size, 1);
});

it("a key and the context menu run from here, a lens runs, and live mode is shown", async () => {
  await editor.open("jumps.gpx");
  await editor.go(0, 2);
  await editor.keyboard.press("Control+Enter");
  await viewerOf("jumps.gpx");
  await editor.open("corner.gpx");
  await editor.keyboard.press("Shift+F10");
  await editor.sees(".monaco-menu .action-label", "Run from Here");
  await eventually(async () => {
    await editor.keyboard.press("ArrowDown");
    assert.match(await editor.page.locator(".monaco-menu .focused").innerText(), /Run from Here/);
  });
  await editor.keyboard.press("Enter");
  await viewerOf("corner.gpx");
  await editor.open("faulty.gpx");
  await editor.sees(".squiggly-warning");
  await (await editor.sees(".codelens-decoration a", "Run")).click();
  await viewerOf("faulty.gpx");
  await editor.command("gpx: Toggle Live Mode");
  await editor.sees(".statusbar-item", "Live");
});
