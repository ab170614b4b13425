// Running and debugging with no display, where panels take the window's place. `.ci/web` runs it.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";

import { assertPicture, Canvas, pictureOf, WEBGL } from "../../../viewer/web/test/canvas.js";
import { Editor, eventually, ROOT, scenario } from "./editor.mjs";

const editor = new Editor();
const it = (name, body) => test(name, scenario(editor, body));
const refused = [];

before(async () => {
  for (const name of ["DISPLAY", "WAYLAND_DISPLAY"]) delete process.env[name];
  await editor.start({ browserFlags: WEBGL, settings: { "files.simpleDialog.enable": true } });
  await editor.page.setViewportSize({ width: 1366, height: 768 });
  editor.page.on("console", (line) => {
    if (/Content Security Policy/.test(line.text()) && /nonce-[\da-f]{8}-/.test(line.text()))
      refused.push(line.text());
  });
});
after(() => editor.stop());

/** The panel's frame that holds this element. */
function frameWith(selector) {
  return eventually(async () => {
    for (const frame of editor.page.frames().slice(1)) {
      if (await frame.locator(selector).count()) return frame;
    }
    assert.fail(`no panel holds ${selector}`);
  });
}

const panel = async () => new Canvas(await frameWith("#viewer"));

it("Run shows the program's picture in a panel, under a strict policy", async () => {
  const text = fs.readFileSync(path.join(ROOT, "../../examples/hello.gpx"), "utf8");
  await editor.open("hello.gpx", text);
  await editor.command("View: Close Primary Side Bar");
  await (await editor.sees(".editor-actions .codicon-play")).click();
  const viewer = await panel();
  await viewer.shows(pictureOf(text));
  await editor.shoot("vscode-panel");
  await editor.sees(".monaco-editor.focused");
  assert.deepEqual(refused, []);
  const injected = await viewer.frame.evaluate(() => {
    document.body.setAttribute("onclick", "globalThis.injected = true");
    document.body.click();
    return globalThis.injected;
  });
  assert.equal(injected, undefined);
  await eventually(() => assert.equal(refused.splice(0).length, 1));
});

it("Run from Here and Run to Here go there, and a double-clicked cell comes back", async () => {
  await editor.open("two.gpx", "1iRE\n2iRE\n");
  await editor.go(0, 1);
  await editor.keyboard.press("Control+Enter");
  const viewer = await panel();
  await viewer.shows(pictureOf("2iRE"));
  await editor.go(2, 0);
  await editor.command("gpx: Run to Here");
  await viewer.sees("Paused");
  assert.equal(await viewer.step(), 2);
  await editor.page.mouse.dblclick(...(await viewer.cell(1, 1)));
  await editor.sees(".statusbar-item", /Ln 2, Col \d \(1 selected\)/);
  assert.equal(await editor.page.locator(".tab", { hasText: /^two\.gpx$/ }).count(), 1);
});

it("live mode follows the typing, and the picture can be saved", async () => {
  await editor.go(0, 0);
  await editor.command("gpx: Toggle Live Mode");
  const viewer = await panel();
  await viewer.shows(pictureOf("1iRE"));
  await editor.keyboard.type("7");
  await viewer.shows(pictureOf("71iRE"));
  await viewer.click("Menu", "File", "Save the screen as PNG…");
  await (await editor.sees(".quick-input-widget .monaco-button", "OK")).click();
  await viewer.sees("Saved two.png");
  assertPicture(fs.readFileSync(path.join(editor.folder, "two.png")), pictureOf("71iRE"));
  await viewer.click("Program screen");
  await editor.page.setViewportSize({ width: 390, height: 750 });
  await editor.command("View: Toggle Maximize Editor Group");
  await viewer.settle();
  await editor.shoot("vscode-phone");
  await editor.command("View: Toggle Maximize Editor Group");
  await editor.page.setViewportSize({ width: 1366, height: 768 });
  await editor.command("View: Focus First Editor Group");
  await editor.sees(".monaco-editor.focused");
});

it("a debug session shows its screen, which takes the mouse", async () => {
  await editor.open("click.gpx", "5iRv\nv  <<\n>m!?^40)7iRE\n");
  await editor.keyboard.press("F5");
  const screen = (await frameWith("main img")).locator("img");
  const shows = (text) =>
    eventually(async () => {
      const address = await screen.getAttribute("src");
      assertPicture(Buffer.from(address.split(",")[1], "base64"), pictureOf(text));
      assert.ok(await screen.evaluate((image) => image.naturalWidth));
    });
  await shows("5iRE");
  await screen.click({ delay: 500 });
  await shows("5i40)7iRE");
  await editor.sees(".debug-top-stack-frame-line");
  await editor.shoot("vscode-screen");
  await editor.keyboard.press("Shift+F5");
  assert.deepEqual(refused, []);
});
