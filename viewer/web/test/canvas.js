// Drives the viewer on its canvas with the real mouse, in the playground or in an editor's panel.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { PNG } from "pngjs";

export const ROOT = path.join(import.meta.dirname, "../../..");
export const BINARIES = process.env.BINARIES ?? path.join(ROOT, "target/debug");
export const TIMEOUT = (process.env.GPX_TEST_TIMEOUT ?? 90) * 1000;
/** WebGL without a graphics card. */
export const WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];

/** Tries an assertion until it holds. */
export async function eventually(check) {
  const deadline = Date.now() + TIMEOUT;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(100);
    }
  }
}

/** The picture that `gpx-run` makes of a program. */
export function pictureOf(text, name = "a.gpx", ...options) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "gpx-web-"));
  try {
    fs.writeFileSync(path.join(cwd, name), text);
    const run = path.resolve(BINARIES, "gpx-run");
    execFileSync(run, [name, "--screenshot", "a.png", ...options], { cwd });
    return PNG.sync.read(fs.readFileSync(path.join(cwd, "a.png")));
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

/** Asserts that a PNG file is the picture, enlarged by a whole number. */
export function assertPicture(file, expected) {
  const seen = PNG.sync.read(file);
  const scale = seen.width / expected.width;
  assert.ok(Number.isInteger(scale), `${seen.width} is no multiple of ${expected.width}`);
  const colour = ({ data, width }, x, y) => data.readUIntBE((y * width + x) * 4, 3);
  for (let y = 0; y < expected.height * scale; y++) {
    for (let x = 0; x < seen.width; x++) {
      const wanted = colour(expected, Math.floor(x / scale), Math.floor(y / scale));
      if (colour(seen, x, y) !== wanted) assert.equal(colour(seen, x, y), wanted, `at ${x},${y}`);
    }
  }
}

export class Canvas {
  /** @param frame The page's main frame, or a panel's. */
  constructor(frame) {
    this.frame = frame;
    this.page = frame.page();
  }

  async widgets() {
    return JSON.parse(await this.frame.evaluate(() => globalThis.gpx.widgets()));
  }

  /** Waits for a widget, by its label or a pattern, and gives it with its place on the page. */
  sees(label) {
    return eventually(async () => {
      const widgets = await this.widgets();
      const found = widgets.find(
        (one) =>
          one.enabled &&
          (label.test?.(one.label) ?? one.label.replace(/ Ctrl\+\S+$/, "") === label),
      );
      assert.ok(found, `no ${label} among ${widgets.map((one) => one.label).join(" | ")}`);
      const corner = await this.frame.locator("#viewer").boundingBox();
      return { ...found, x: corner.x + found.x, y: corner.y + found.y };
    });
  }

  /** Waits until the viewer has drawn what it was given. */
  async settle() {
    for (let frame = 0; frame < 3; frame++) {
      await this.frame.evaluate(() => new Promise(requestAnimationFrame));
    }
  }

  async click(...labels) {
    for (const label of labels) {
      await this.sees(label);
      await this.settle();
      const { x, y, width, height } = await this.sees(label);
      await this.page.mouse.click(x + width / 2, y + height / 2);
      await this.settle();
    }
  }

  /** Where a cell's centre is on the page. */
  async cell(x, y) {
    const at = await this.frame.evaluate((cell) => [...globalThis.gpx.cell(...cell)], [x, y]);
    const corner = await this.frame.locator("#viewer").boundingBox();
    return [corner.x + at[0], corner.y + at[1]];
  }

  /** Waits until the program's screen, as the browser shows it, is this picture. */
  shows(picture) {
    return eventually(async () => {
      const { x, y, width, height } = await this.sees("Program screen");
      assertPicture(await this.page.screenshot({ clip: { x, y, width, height } }), picture);
    });
  }

  step() {
    return this.sees("Step number").then(({ value }) => value);
  }
}
