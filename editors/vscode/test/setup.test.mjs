// Trust, bundled binaries, and a missing server.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";

import { Editor, ROOT, scenario } from "./editor.mjs";

const editor = new Editor();
const it = (name, body) => test(name, scenario(editor, body));
const started = path.join(editor.home, "started");

// The bundled commands note that they were started, and then become the real ones.
before(async () => {
  const [bundle, vsix] = ["bundle", "bundled.vsix"].map((name) => path.join(editor.home, name));
  fs.mkdirSync(bundle);
  for (const name of ["gpx-lsp", "gpx-viewer", "gpx-dap"]) {
    const script = `#!/bin/sh\necho ${name} >> '${started}'\nexec "$BINARIES/${name}" "$@"\n`;
    fs.writeFileSync(path.join(bundle, name), script, { mode: 0o755 });
  }
  execFileSync("npm", ["run", "package", "--", "--bundle", bundle, "--out", vsix], { cwd: ROOT });
  await editor.start({ vsix, trusted: false, onPath: false });
});
after(() => editor.stop());

it("an untrusted workspace has colours, and starts nothing", async () => {
  await editor.open("faulty.gpx");
  await editor.sees(".view-line span span:nth-child(4)");
  await (await editor.sees(".editor-actions .codicon-play")).click();
  await editor.sees(".notification-toast", "untrusted workspace");
  assert.ok(!fs.existsSync(started));
});

it("once it is trusted, the bundled server starts", async () => {
  await (await editor.sees(".notification-toast .monaco-button", "Manage Trust")).click();
  await (await editor.sees(".workspace-trust-editor .monaco-button", /^Trust/)).click();
  await editor.keyboard.press("Escape");
  await editor.open("faulty.gpx");
  await editor.sees(".squiggly-warning");
  assert.equal(fs.readFileSync(started, "utf8"), "gpx-lsp\n");
});

it("a missing server is explained", async () => {
  editor.write(".vscode/settings.json", JSON.stringify({ "gpx.serverPath": "nowhere/gpx-lsp" }));
  await editor.sees(".notification-toast", "gpx-lsp was not found");
});
