// Running, with the real viewer.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import { Editor, eventually, scenario, windowTitled } from "./editor.mjs";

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
