// A real VS Code with the packed extension installed, driven through a browser.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { chromium } from "playwright-core";

export const ROOT = path.join(import.meta.dirname, "..");
export const PROGRAMS = JSON.parse(fs.readFileSync(path.join(ROOT, "../programs.json"), "utf8"));
const { CODE_SERVER, BINARIES, SCREENSHOTS } = process.env;
const TIMEOUT = (process.env.GPX_TEST_TIMEOUT ?? 90) * 1000;

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "chat.disableAIFeatures": true,
  "files.autoSave": "off",
  "editor.hover.above": false,
  "editor.fontSize": 15,
  "editor.scrollBeyondLastLine": false,
  "debug.internalConsoleOptions": "neverOpen",
  "editor.minimap.enabled": false,
  "editor.fontFamily": "DejaVu Sans Mono",
  "security.workspace.trust.startupPrompt": "never",
};

/** Tries an assertion until it holds. */
export async function eventually(check) {
  const deadline = Date.now() + TIMEOUT;
  // A check may press keys, which would pile up in a slow editor.
  for (let pause = 100; ; pause = Math.min(pause * 1.5, 3000)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(pause);
    }
  }
}

/** The id of the real window with this title, or nothing. */
export function windowTitled(title) {
  return spawnSync("xdotool", ["search", "--onlyvisible", "--name", title], {
    encoding: "utf8",
  }).stdout.trim();
}

export class Editor {
  home = fs.mkdtempSync(path.join(os.tmpdir(), "gpx-vscode-"));
  folder = path.join(this.home, "grids");

  async start({
    vsix = path.join(ROOT, "gpx.vsix"),
    settings = {},
    trusted = true,
    onPath = true,
    browserFlags = ["--disable-gpu"],
  } = {}) {
    for (const [name, text] of Object.entries(PROGRAMS)) this.write(name, text);
    this.write("../data/User/settings.json", JSON.stringify({ ...SETTINGS, ...settings }));
    const node = path.join(CODE_SERVER, "node_modules/node/bin/node");
    const entry = [path.join(CODE_SERVER, "server/node_modules/code-server/out/node/entry.js")];
    entry.push(
      "--user-data-dir",
      path.join(this.home, "data"),
      "--extensions-dir",
      path.join(this.home, "extensions"),
    );
    const env = {
      ...process.env,
      EXTENSIONS_GALLERY: "{}",
      XDG_CONFIG_HOME: this.home,
      XDG_DATA_HOME: this.home,
      CARGO_HOME: this.home,
    };
    env.PATH = [...(onPath ? [BINARIES] : []), "/usr/bin", "/bin"].join(path.delimiter);
    // Otherwise the editor takes its PATH from a login shell.
    env.VSCODE_CLI = "1";
    execFileSync(node, [...entry, "--install-extension", vsix], { env });

    const flags =
      "--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check --disable-proxy --reconnection-grace-time 2";
    const trust = trusted ? ["--disable-workspace-trust"] : [];
    this.server = spawn(node, [...entry, ...flags.split(" "), ...trust], {
      env,
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
    });
    let said = "";
    this.server.stdout.on("data", (data) => (said += data));
    const address = await eventually(() => said.match(/http:\/\/127\.0\.0\.1:\d+/)[0]);

    this.browser = await chromium.launch({
      executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
      args: [
        ...browserFlags,
        "--disable-quic",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
    this.page = await this.browser.newPage({
      viewport: { width: 1180, height: 680 },
      permissions: ["clipboard-read", "clipboard-write"],
    });
    this.page.setDefaultTimeout(TIMEOUT);
    this.keyboard = this.page.keyboard;
    await this.page.goto(`${address}/?folder=${encodeURIComponent(this.folder)}`);
    await this.sees(".explorer-folders-view", "jumps.gpx");
  }

  async stop() {
    await this.browser?.close();
    if (this.server) {
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  write(name, text) {
    const file = path.join(this.folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }

  /** Saves the buffer, and gives what reached the disk. */
  async saved(name) {
    await this.keyboard.press("Control+s");
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  async sees(selector, hasText) {
    const found = this.page.locator(selector, { hasText }).filter({ visible: true }).first();
    await found.waitFor();
    return found;
  }

  /** Chooses from the list that a key opens, again if a late change of focus closes that list. */
  async choose(key, typed, shown) {
    const input = this.page.locator(".quick-input-box input").filter({ visible: true });
    const row = this.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: shown });
    const timeout = TIMEOUT / 9;
    await eventually(async () => {
      await this.keyboard.press(key);
      await input.first().fill(typed, { timeout });
      await row.filter({ visible: true }).first().waitFor({ timeout });
    });
    await this.keyboard.press("Enter");
  }

  async command(title) {
    await this.choose("F1", `>${title}`, title);
  }

  async setTheme(theme) {
    await this.keyboard.press("Control+k");
    await this.keyboard.press("Control+t");
    await this.sees(".quick-input-list .monaco-list-row", "Modern");
    await this.page.locator(".quick-input-box input").fill(theme);
    await this.sees(".quick-input-list .monaco-list-row.focused", theme);
    await this.keyboard.press("Enter");
    const name = theme.toLowerCase().split(" ");
    await this.sees(`.monaco-workbench${name.map((word) => `[class*="${word}"]`).join("")}`);
  }

  /** Turns a setting on, as a user does. */
  async configure(setting) {
    await this.command("Preferences: Open Settings (UI)");
    await this.sees(".settings-header .monaco-editor.focused");
    await this.keyboard.type(`@id:${setting}`);
    const item = `.setting-item-contents[data-key="${setting}"]`;
    await (await this.sees(`${item} .setting-value-checkbox`)).click();
    await this.sees(`${item}.is-configured`);
    await this.keyboard.press("Escape");
    await this.page.locator(item).waitFor({ state: "hidden" });
  }

  /** Opens a file, which is made first if its text is given. */
  async open(name, text) {
    if (text !== undefined) this.write(name, text);
    await this.choose("F1", path.join(this.folder, name), name);
    await this.sees(`.monaco-editor.focused[data-uri$="/${name}"]`);
  }

  /** Puts the cursor on a cell. */
  async go(x, y) {
    await this.choose("F1", `:${y + 1}:${x + 1}`, new RegExp(`line ${y + 1}`, "i"));
    await this.sees(".statusbar-item", `Ln ${y + 1}, Col ${x + 1}`);
  }

  /** Where each cell of each row is drawn. */
  cells() {
    return this.page.evaluate(() => {
      const rows = [...document.querySelectorAll(".editor-instance .view-lines > .view-line")];
      return rows
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((row) => {
          const boxes = [];
          const texts = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
          while (texts.nextNode()) {
            if (texts.currentNode.parentElement.className.includes("debug-")) continue;
            for (let index = 0; index < texts.currentNode.length; index++) {
              const range = new Range();
              range.setStart(texts.currentNode, index);
              range.setEnd(texts.currentNode, index + 1);
              boxes.push(range.getBoundingClientRect().toJSON());
            }
          }
          return boxes;
        });
    });
  }

  /** The editor's background, and the colour of each cell of the first row, as [r, g, b]. */
  colours() {
    return this.page.evaluate(() => {
      const channels = (colour) => colour.match(/\d+/g).slice(0, 3).map(Number);
      const editor = document.querySelector(".editor-instance .monaco-editor");
      const rows = [...editor.querySelectorAll(".view-lines > .view-line")];
      const [row] = rows.sort((a, b) => a.offsetTop - b.offsetTop);
      const cells = [...row.querySelectorAll("span > span")].flatMap((span) =>
        Array.from(span.textContent, () => channels(getComputedStyle(span).color)),
      );
      return { background: channels(getComputedStyle(editor).backgroundColor), cells };
    });
  }

  /** The columns, of the first `width`, that are not drawn in one line. */
  async crooked(width) {
    const rows = await this.cells();
    const lefts = (x) => rows.flatMap((row) => row[x]?.left ?? []);
    return [...Array(width).keys()].filter(
      (x) => Math.max(...lefts(x)) - Math.min(...lefts(x)) > 1,
    );
  }

  async shoot(name) {
    await this.page.screenshot({
      path: path.join(SCREENSHOTS, `${name}.png`),
      animations: "disabled",
    });
  }
}

/** A test that leaves a screenshot if it fails. */
export function scenario(editor, body) {
  return async (test) => {
    try {
      await body();
    } catch (error) {
      await editor.shoot(`failed-${test.name.replace(/\W+/g, "-")}`);
      await editor.keyboard.press("Escape");
      throw error;
    }
  };
}
