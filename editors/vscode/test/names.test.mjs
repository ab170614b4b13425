// Names, jumps that follow edits, and the listing.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";

import { Editor, eventually, PROGRAMS, ROOT, scenario } from "./editor.mjs";

const editor = new Editor();
before(() => editor.start());
after(() => editor.stop());
const it = (name, body) => test(name, scenario(editor, body));

const NAMED = PROGRAMS["named.gpx"];
const GRID = '.monaco-editor[data-uri^="vscode-remote"]';
const LISTING = '.monaco-editor[data-uri^="gpx-listing"]';

it("a subroutine is renamed from its call, and found by its name", async () => {
  await editor.open("renamed.gpx", NAMED);
  await editor.sees(".view-line", /call\ssquare/);
  await editor.go(6, 0);
  await editor.keyboard.press("F2");
  await (await editor.sees(".rename-box input")).fill("power");
  await editor.keyboard.press("Enter");
  await editor.sees(".view-line", /call\spower/);
  await eventually(async () => assert.match(await editor.saved("renamed.gpx"), /^power: *$/m));
  await editor.choose("F1", "#square", "named.gpx");
  await editor.sees('.monaco-editor.focused[data-uri$="/named.gpx"]');
  await editor.sees(".statusbar-item", "Ln 4, Col 1");
});

it("jumps are repaired after a typed newline, by the quick-fix and on saving", async () => {
  const addRow = async () => {
    await editor.go(10, 1);
    await editor.keyboard.press("Enter");
    await editor.sees(".statusbar-item", "Ln 3");
    await editor.go(6, 0);
    await editor.command("View: Focus Problems");
    await editor.sees(".markers-panel", "stale-jump");
    await editor.command("View: Toggle Panel Visibility");
  };
  await editor.open("stale.gpx", NAMED);
  await editor.sees(".view-line", /call\ssquare/);
  await addRow();
  await editor.keyboard.press("Control+s");
  await editor.keyboard.press("Control+.");
  await editor.sees(".action-widget .monaco-list-row.focused", "Repair all stale jumps");
  await editor.keyboard.press("Enter");
  await editor.sees(".view-line", "7#4#0XG");

  await editor.configure("gpx.repairJumpsOnSave");
  await addRow();
  await eventually(async () => assert.match(await editor.saved("stale.gpx"), /^7#5#0XG/));
});

/** The text that lies under the listing's light in one of the two editors. */
function lit(selector) {
  return editor.page.locator(selector).evaluate((root) => {
    const lights = [...root.querySelectorAll('.view-overlays [class*="TextEditorDecorationType"]')];
    const rows = [...root.querySelectorAll(".view-lines > .view-line")];
    const under = (light) => {
      const { left, right, top } = light.getBoundingClientRect();
      const row = rows.find((row) => Math.abs(row.getBoundingClientRect().top - top) < 2);
      const text = row.firstElementChild.getBoundingClientRect();
      const column = (x) => Math.round(((x - text.left) / text.width) * row.textContent.length);
      return row.textContent.slice(column(left), column(right));
    };
    return lights.map(under).join("|");
  });
}

it("the listing follows edits, and each cursor lights its place in the other", async () => {
  await editor.open("listed.gpx", NAMED);
  await editor.command("gpx: Show Listing");
  await editor.sees(`${LISTING} .view-line`, "square(7)");
  await editor.go(0, 0);
  await editor.keyboard.press("Delete");
  await editor.keyboard.type("9");
  const call = await editor.sees(`${LISTING} .view-line`, "square(9)");
  await editor.go(1, 3);
  await eventually(async () => assert.match(await lit(LISTING), /\*/));
  await call.click();
  await eventually(async () => assert.match(await lit(GRID), /XG/));
  assert.equal(await lit(LISTING), "");
  await editor.keyboard.press("F12");
  await editor.sees(`${GRID}.focused`);
  await editor.sees(".statusbar-item", "Ln 1,");
});

it("an example stands beside its listing", async () => {
  const text = fs.readFileSync(path.join(ROOT, "../../examples/burning-ship.gpx"), "utf8");
  await editor.command("View: Close Editors in Other Groups");
  await editor.keyboard.press("Control+b");
  await editor.open("burning-ship.gpx", text);
  await editor.command("gpx: Show Listing");
  await editor.sees(`${LISTING} .view-line`, /sub\s/);
  await editor.go(8, 7);
  await eventually(async () => assert.match(await lit(LISTING), /5000/));
  await editor.shoot("vscode-listing");
});
