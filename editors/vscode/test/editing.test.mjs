// Reading and changing a grid.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";

import { contrast, distance } from "./colour.mjs";
import { Editor, eventually, PROGRAMS, ROOT, scenario } from "./editor.mjs";

const editor = new Editor();
const it = (name, body) => test(name, scenario(editor, body));
const JUMPS = PROGRAMS["jumps.gpx"];

// Settings that are common, and that would damage a grid.
before(() =>
  editor.start({
    settings: {
      "files.trimTrailingWhitespace": true,
      "editor.wordWrap": "wordWrapColumn",
      "editor.wordWrapColumn": 8,
      "editor.insertSpaces": false,
    },
  }),
);
after(() => editor.stop());

async function holds(name, text) {
  await eventually(async () =>
    assert.equal((await editor.saved(name)).replace(/ +$/gm, "").trimEnd(), text),
  );
}

it("diagnostics appear, and go with a quick-fix", async () => {
  await editor.open("faulty.gpx");
  await editor.sees(".squiggly-warning");
  await editor.keyboard.press("F8");
  await editor.sees(".marker-widget", "merged-literals");
  await editor.keyboard.press("Escape");
  await editor.keyboard.press("Control+.");
  await editor.sees(".action-widget .monaco-list-row.focused", "#");
  await editor.keyboard.press("Enter");
  await holds("faulty.gpx", "1#2+iRE");
});

it("completion after X writes over the blank", async () => {
  await editor.open("complete.gpx", "0X RE\n");
  await editor.go(2, 0);
  await editor.keyboard.press("Control+Space");
  await (await editor.sees(".suggest-widget .monaco-list-row", /^XG/)).click();
  await holds("complete.gpx", "0XGRE");
});

it("completion right after an instruction is narrowed by name", async () => {
  await editor.open("narrow.gpx", "7w iRE\n");
  await editor.go(2, 0);
  await editor.keyboard.press("Control+Space");
  await editor.sees(".suggest-widget .monaco-list-row");
  await editor.keyboard.type("mul");
  await editor.sees(".suggest-widget .monaco-list-row.focused", "Multiply");
  await editor.keyboard.press("Enter");
  await holds("narrow.gpx", "7w*iRE");
});

it("hover shows, and a jump is followed", async () => {
  await editor.open("jumps.gpx");
  await editor.sees(".view-line", /2#0XG1#03G\s*call\s0,2\s+goto\s3,1/);
  await editor.go(9, 0);
  await editor.command("Show or Focus Hover");
  await editor.sees(".monaco-hover", /GOTO/i);
  await editor.keyboard.press("Escape");
  await editor.keyboard.press("F12");
  await editor.sees(".statusbar-item", "3,1 → east");
});

it("a row is inserted with its jumps rewritten, and a refusal is explained", async () => {
  await editor.open("rows.gpx", JUMPS);
  await editor.go(0, 1);
  await editor.command("gpx: Insert Row Above");
  await holds("rows.gpx", "3#0XG2#03G\n\n   RE\n7iDXg");
  await editor.go(0, 3);
  await editor.command("gpx: Delete Row");
  await editor.sees(".notification-toast", "Cannot delete the row");
  await editor.command("Notifications: Clear All Notifications");
});

/** Starts to move two cells of row 1, and gives the places of the cells that can be clicked. */
async function startMove(x) {
  const prompt = [".notification-toast", { hasText: "top left corner" }];
  await editor.page.locator(...prompt).waitFor({ state: "hidden" });
  // The lens pushes the rows down when it arrives.
  await editor.sees(".codelens-decoration", "Run");
  await editor.go(x, 1);
  await press("Shift+ArrowRight", "Shift+ArrowRight");
  await editor.command("gpx: Move Block to a Cell");
  await editor.page.locator(...prompt).waitFor();
  return editor.cells();
}

it("a block is moved to a clicked cell, and a jump is pointed with the keyboard", async () => {
  await editor.open("block.gpx", JUMPS);
  const { left, top } = (await startMove(3))[1][6];
  await editor.page.mouse.click(left + 1, top + 5);
  await holds("block.gpx", "2#0XG1#06G\n      RE\n7iDXg");
  await editor.go(9, 0);
  await editor.command("gpx: Point Jump at a Cell");
  await editor.sees(".notification-toast", "land on");
  await editor.go(7, 1);
  await editor.keyboard.press("Enter");
  await holds("block.gpx", "2#0XG1#07G\n      RE\n7iDXg");
});

/** Runs `body` in a file, with directional typing on from a cell. */
async function typingIn(name, text, [x, y], body) {
  await editor.open(name, text);
  await editor.go(x, y);
  await editor.command("gpx: Toggle Directional Typing");
  await editor.sees(".statusbar-item", `${x},${y} typing`);
  await editor.page.locator(".quick-input-widget").waitFor({ state: "hidden" });
  try {
    await body();
  } finally {
    await editor.command("gpx: Toggle Directional Typing");
    await editor.page
      .locator(".statusbar-item", { hasText: "typing" })
      .waitFor({ state: "hidden" });
  }
}

async function press(...keys) {
  for (const key of keys) await editor.keyboard.press(key);
}

it("text is typed round corners, erased, and undone a stretch at a time", () =>
  typingIn("corner.gpx", undefined, [1, 0], async () => {
    await editor.keyboard.type("12v4");
    await press("Backspace");
    await editor.keyboard.type("3<iR");
    await editor.sees(".statusbar-item", "0,2 typing ← west");
    await holds("corner.gpx", "@12v\n   3\n Ri<");
    await press("Control+z");
    await holds("corner.gpx", "@12v\n   3\n   <");
    await press("Control+z", "Control+z", "Control+z");
    await holds("corner.gpx", "@");
  }));

it("no key overtakes the typing, and the grid stays a rectangle", () =>
  typingIn("fast.gpx", "@\nE\n", [1, 0], async () => {
    await editor.keyboard.type("12345678");
    await press("Home", "a", "b", "End", "7", "8", "9", "Control+z", "ArrowLeft", "Tab", "c");
    await eventually(async () =>
      assert.equal(await editor.saved("fast.gpx"), "ab234567 c\nE         \n"),
    );
  }));

it("the arrow keys reach cells past the end of a short row", () =>
  typingIn("short.gpx", "@    E\n.\n......\n", [4, 0], async () => {
    await press("ArrowDown");
    await editor.sees(".statusbar-item", "4,1 typing");
    await editor.shoot("vscode-padding");
    await press("ArrowLeft", "ArrowDown", "a", "ArrowUp", "b");
    await holds("short.gpx", "@    E\n.   b\n...a..");
  }));

it("while typing, an instruction is chosen by name and overwrites only its own cells", () =>
  typingIn("choose.gpx", "v...\n ...\n ...\n ...\nE...\n", [0, 1], async () => {
    for (const [name, shown] of [
      ["mul", "Multiply"],
      ["gosub", "XG"],
    ]) {
      await press("Control+Space");
      await editor.sees(".quick-input-box input[placeholder*=instruction]:focus");
      await editor.keyboard.type(name);
      await editor.sees(".quick-input-list .monaco-list-row.focused", shown);
      await press("Enter");
      await editor.page.locator(".quick-input-widget").waitFor({ state: "hidden" });
    }
    await holds("choose.gpx", "v...\n*...\nX...\nG...\nE...");
  }));

it("a block is moved past the end of a short row, by the mouse and by the keys", async () => {
  await editor.open("ragged.gpx", "2#0XG1#03G\n   RE\n7iDXg\n");
  let cells = await startMove(3);
  await editor.page.mouse.click(cells[0][7].left + 1, cells[1][0].top + 5);
  await holds("ragged.gpx", "2#0XG1#07G\n       RE\n7iDXg");
  cells = await startMove(7);
  await editor.page.mouse.click(cells[0][9].left + 300, cells[1][0].top + 5);
  await editor.sees(".notification-toast", "The row ends here");
  await press("ArrowRight", "ArrowRight", "Enter");
  await holds("ragged.gpx", "2#0XG1#12G\n            RE\n7iDXg");
});

it("the clipboard is pasted as a rectangle", async () => {
  await editor.open("paste.gpx", JUMPS);
  await editor.go(4, 1);
  await editor.page.evaluate(() => navigator.clipboard.writeText("abc\nd"));
  await editor.command("gpx: Paste as Rectangle");
  await holds("paste.gpx", "2#0XG1#03G\n   Rabc\n7iDXd");
});

it("the editor neither trims, indents, closes, wraps nor tabs", async () => {
  await editor.open("plain.gpx", "  @           \n");
  await editor.keyboard.press("End");
  await editor.keyboard.type('\n("[{');
  await editor.keyboard.press("Tab");
  await editor.keyboard.type(" ");
  await eventually(async () =>
    assert.equal(await editor.saved("plain.gpx"), '  @           \n("[{  \n'),
  );
  assert.equal((await editor.cells()).length, 3);
});

it("arrows cover blanks and padding, and move no cell", async () => {
  await editor.open("paths.gpx", "@  v   \n\n   >  E\n");
  const arrows = () =>
    editor.page.evaluate(() =>
      [...document.querySelectorAll(".editor-instance .view-line span")]
        .map((span) => getComputedStyle(span, "::before"))
        .filter((style) => style.position === "absolute")
        .map(
          (style) =>
            `${style.content[1]}${Math.round(parseFloat(style.left) / parseFloat(style.width))}`,
        )
        .sort(),
    );
  await eventually(async () => assert.deepEqual(await arrows(), ["→1", "→2", "→4", "→5", "↓3"]));
  assert.deepEqual(await editor.crooked(7), []);
});

it("a GPS track is left to XML", async () => {
  await editor.open("walk.gpx");
  await editor.sees('[id="status.editor.mode"]', "XML");
});

it("plain Befunge is left alone, and brainfuck with its extension is not", async () => {
  await editor.open("funge.bf");
  await editor.sees('[id="status.editor.mode"]', "Plain Text");
  await editor.open("tape.bf");
  await editor.sees(".codelens-decoration", "Run");
  await editor.sees('[id="status.editor.mode"]', "Brainfuck");
});

for (const theme of ["Dark 2026", "Light 2026", "Light Modern", "Dark Modern"]) {
  it(`literals stand out in ${theme}`, async () => {
    await editor.open("colours.gpx", '010#004+D1])RX"a"XE note\n');
    await editor.setTheme(theme);
    await eventually(async () => {
      const { background, cells } = await editor.colours();
      const [literal, separator] = [cells[0], cells[3]];
      assert.ok(contrast(literal, background) >= 4.5, "a literal is faint");
      assert.ok(contrast(literal, separator) >= 1.5, "a separator is as strong as a literal");
      assert.ok(contrast(separator, background) >= 2.5, "a separator is lost");
      assert.ok(contrast(separator, background) < contrast(literal, background));
      // Arithmetic, stack, memory, graphics, a string, flow and a comment.
      for (const x of [3, 7, 8, 10, 12, 15, 18, 20]) {
        assert.ok(distance(literal, cells[x]) >= 80, `column ${x} looks like a literal`);
      }
    });
  });
}

it("an example is traced, coloured and explained", async () => {
  const text = fs.readFileSync(path.join(ROOT, "../../examples/burning-ship.gpx"), "utf8");
  await editor.command("View: Close All Editors");
  await editor.open("burning-ship.gpx", text);
  await editor.command("View: Toggle Primary Side Bar Visibility");
  await editor.sees(".codelens-decoration", "Run");
  const y = text.split("\n").findLastIndex((row) => row.includes("H"));
  await editor.go(text.split("\n")[y].lastIndexOf("H"), y);
  await editor.command("Show or Focus Hover");
  await editor.sees(".monaco-hover", /HSV/i);
  await editor.shoot("vscode");
});
