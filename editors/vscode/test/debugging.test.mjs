// Debugging, with the real viewer and the real adapter.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { after, before, test } from "node:test";

import { Editor, eventually, scenario } from "./editor.mjs";

const editor = new Editor();
const it = (name, body) => test(name, scenario(editor, body));

before(() => editor.start());
after(() => editor.stop());

const SQUARES = [
  "@7w04#00XG16])v   r16 = first",
  "    ERi(]61   <",
  "Multiplies n by itself.",
  "square: ( n -- n*n )",
  "w*              Xg",
].join("\n");

/** The process of each window with this title. X gives a closed window's own id to the next. */
function viewers(title) {
  const search = ["search", "--onlyvisible", "--name", title, "getwindowpid", "%@"];
  return spawnSync("xdotool", search, { encoding: "utf8" }).stdout.trim();
}

async function stopDebugging() {
  await editor.keyboard.press("Shift+F5");
  await editor.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
}

/** Whether these rows have their first columns in line, and the others are not torn apart. */
async function assertAligned(code, width) {
  const rows = await editor.cells();
  for (const [y, row] of rows.entries()) {
    if (code.includes(y)) {
      const drift = row.slice(0, width).map((cell, x) => Math.abs(cell.left - rows[0][x].left));
      assert.ok(Math.max(...drift) <= 1, `row ${y} is out of line`);
    } else {
      const gaps = row.slice(1).map((cell, x) => cell.left - row[x].right);
      assert.ok(Math.max(...gaps) <= 1, `the comment on row ${y} is split`);
    }
  }
}

it("F5 stops at a column breakpoint and keys step back, with code in line and comments whole", async () => {
  await editor.open("squares.gpx", SQUARES);
  await (await editor.sees(".codelens-decoration a", "Run")).click();
  const ran = await eventually(() => viewers("squares.gpx").match(/\d+/)[0]);
  await editor.go(8, 0);
  await editor.keyboard.press("Shift+F9");
  await editor.keyboard.press("F5");
  await editor.sees(".debug-call-stack .line-number", "1:9");
  await editor.sees(".debug-top-stack-frame-line");
  await eventually(() => {
    assert.match(viewers("squares.gpx"), /^\d+$/, "there is not just one window");
    assert.notEqual(viewers("squares.gpx"), ran);
  });
  await eventually(() => assertAligned([0, 1, 4], 15));
  await editor.keyboard.press("Control+Shift+F11");
  await editor.sees(".debug-call-stack .line-number", "1:8");
  await eventually(() => assertAligned([0, 1, 4], 15));
  await editor.command("gpx: Run Back to the Previous Stop");
  await editor.sees(".debug-call-stack .line-number", /^1:1$/);
  await editor.go(1, 4);
  await editor.keyboard.press("Shift+F9");
  await editor.keyboard.press("F5");
  await editor.sees(".debug-call-stack .line-number", "1:9");
  await editor.keyboard.press("F5");
  await editor.sees(".debug-call-stack .stack-frame", "square: Multiply");
  await editor.sees(".debug-variables .expression .value");
  await editor.shoot("vscode-debugging");
  await editor.command("Debug Console: Focus on Debug Console View");
  await editor.sees(".repl-input-wrapper .monaco-editor.focused");
  await editor.keyboard.type("first = s0 * 6\n");
  await editor.sees(".repl .evaluation-result", "42");
  await stopDebugging();
});

it("the buffer's language mode is the language that is debugged", async () => {
  await editor.open("tape.code", "a remark +.");
  await editor.command("Change Language Mode");
  await (await editor.sees(".quick-input-box input[placeholder*=Language]")).fill("Brainfuck");
  await editor.sees(".quick-input-list .monaco-list-row.focused", "Brainfuck");
  await editor.keyboard.press("Enter");
  await editor.sees('[id="status.editor.mode"]', "Brainfuck");
  await editor.command("gpx: Debug");
  await editor.sees(".debug-call-stack .line-number", "1:10");
  await stopDebugging();
});
