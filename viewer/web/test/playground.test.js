// The playground, as a visitor uses it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";

import { assertPicture, BINARIES, Canvas, eventually, pictureOf, ROOT, TIMEOUT } from "./canvas.js";
import { BUILT, fragmentOf, Site, textOf } from "./site.js";

const SCREENSHOTS = path.join(ROOT, "target/screenshots");
const LAPTOP = { viewport: { width: 1366, height: 720 }, colorScheme: "dark" };
const PHONE = {
  viewport: { width: 390, height: 750 },
  deviceScaleFactor: 2,
  isMobile: true,
  hasTouch: true,
};
const example = (name) => fs.readFileSync(path.join(ROOT, "examples", name), "utf8");

/** Colours each pixel by x XOR y. */
const PATTERN = `>0](1](xw2*w3a}P0](")n(,?v0)1](")n(,?vRE
^                        <           <
`;

const site = new Site();
before(() => site.start());
after(() => site.stop());

/** A test with a browser profile of its own, in which no page may fail or load from elsewhere. */
function it(name, body, device = LAPTOP) {
  test(name, async (t) => {
    const permissions = ["clipboard-read", "clipboard-write"];
    const profile = await site.browser.newContext({ ...device, permissions });
    t.after(() => profile.close());
    profile.setDefaultTimeout(TIMEOUT);
    const faults = [];
    profile.on("weberror", (fault) => faults.push(fault.error().message));
    profile.on("console", (line) => line.type() === "error" && faults.push(line.text()));
    profile.on(
      "request",
      (asked) => asked.url().includes(site.address) || faults.push(asked.url()),
    );
    const visit = async (fragment = "") => {
      const page = await profile.newPage();
      await page.goto(site.address + fragment, { waitUntil: "commit" });
      return new Canvas(page.mainFrame());
    };
    try {
      await body(visit, profile);
      assert.deepEqual(faults, []);
    } catch (error) {
      t.diagnostic(faults.join("\n"));
      await shoot({ page: profile.pages().at(-1) }, `failed-${name.replace(/\W+/g, "-")}`);
      throw error;
    }
  });
}

function shoot({ page }, name) {
  return page.screenshot({ path: path.join(SCREENSHOTS, `web-${name}.png`) });
}

async function downloaded(viewer, ...labels) {
  const [file] = await Promise.all([viewer.page.waitForEvent("download"), viewer.click(...labels)]);
  return [file.suggestedFilename(), fs.readFileSync(await file.path())];
}

async function shared(viewer) {
  await viewer.click("Share");
  await viewer.sees(/^Copied a link/);
  return viewer.page.evaluate(() => navigator.clipboard.readText());
}

async function type(viewer, [x, y], text) {
  await viewer.page.keyboard.press("Control+e");
  await viewer.settle();
  await viewer.page.mouse.click(...(await viewer.cell(x, y)));
  await viewer.settle();
  await viewer.page.keyboard.type(text);
}

test("the page is at most 4 MiB gzipped", (t) => {
  const files = fs.readdirSync(BUILT).map((name) => fs.readFileSync(path.join(BUILT, name)));
  const size = files.reduce((sum, file) => sum + gzipSync(file).length, 0) / 2 ** 20;
  t.diagnostic(`${size.toFixed(2)} MiB`);
  assert.ok(size <= 4);
});

it("it shows progress, and then the gallery, where every language runs", async (visit, profile) => {
  let arrive;
  await profile.route("**/*.wasm", (route) => (arrive = () => route.continue()));
  const viewer = await visit();
  await viewer.page.getByRole("progressbar").waitFor();
  await shoot(viewer, "loading");
  await eventually(() => arrive());
  await viewer.sees("Programs in two dimensions");
  assert.equal(await viewer.page.locator("progress").evaluate((bar) => bar.position), 1);
  await viewer.click("hello.gpx");
  await viewer.sees("Halted");
  await viewer.page.keyboard.press("F1");
  await viewer.sees("Keys and mouse");
  await viewer.page.keyboard.press("Escape");
  for (const name of ["rings.opx", "bridge.gemooy", "coin-run.gamelang", "countdown.grawlix"]) {
    await viewer.page.goto(
      site.address + fragmentOf(example(name), name.replace("opx", "omegaplex").split(".")[1]),
    );
    await viewer.sees(`program${path.extname(name)}`);
    await eventually(async () => assert.ok((await viewer.step()) > 5));
  }
  await viewer.click("File", "Close and show the examples");
  await viewer.sees("hello.gpx");
  await shoot(viewer, "gallery");
});

it("a link runs and shows the right pixels, which lead back to their step", async (visit) => {
  const text = PATTERN;
  const viewer = await visit(fragmentOf(text));
  await viewer.sees("Halted");
  await viewer.shows(pictureOf(text));
  await shoot(viewer, "laptop");
  const [name, file] = await downloaded(viewer, "File", "Save the screen as PNG…");
  assert.equal(name, "program.png");
  assertPicture(file, pictureOf(text));
  const end = await viewer.step();
  await viewer.click("Program screen");
  await viewer.sees("Paused");
  const drawn = await viewer.step();
  assert.ok(0 < drawn && drawn < end);
  await viewer.click("Step back");
  await eventually(async () => assert.equal(await viewer.step(), drawn - 1));
});

it("step back takes a picture away again", async (visit) => {
  const text = "9)9#1])9#5])FRE";
  const viewer = await visit(fragmentOf(text));
  await viewer.shows(pictureOf(text));
  await viewer.click("Step back", "Step back");
  await viewer.shows(pictureOf("E"));
});

it("a typed loop changes the pixels, outlasts a reload, and is shared", async (visit) => {
  const start = "9#1])0]           RE\n";
  const typed = '9#1])0]>(")P99(,?vRE\n       ^         <\n';
  const viewer = await visit(fragmentOf(start));
  await viewer.shows(pictureOf(start));
  await type(viewer, [7, 0], '>(")P99(,?v<         ^');
  const line = pictureOf(typed);
  assert.notDeepEqual(line.data, pictureOf(start).data);
  await viewer.shows(line);
  await shoot(viewer, "typing");
  await viewer.page.reload();
  await viewer.sees("*program.gpx");
  await viewer.shows(line);

  const link = await shared(viewer);
  assert.equal(textOf(link).replace(/ +$/gm, ""), typed);
  await viewer.page.close();
  const friend = await visit(new URL(link).hash);
  await friend.sees("program.gpx");
  await friend.shows(line);
  assert.equal(await shared(friend), link);
  await friend.page.close();

  const later = await visit();
  await later.sees("*program.gpx");
  await later.page.goto(site.address + fragmentOf("E"));
  await later.click("Discard my edits");
  await later.sees("program.gpx");
  await later.page.close();
  await (await visit()).sees("Programs in two dimensions");
});

it("the native viewer makes the same link", async (visit) => {
  const options = ["examples/hello.gpx", "--share", "--playground", site.address];
  const link = execFileSync(path.join(BINARIES, "gpx-viewer"), options, { cwd: ROOT });
  const viewer = await visit();
  await viewer.click("hello.gpx");
  assert.equal(`${await shared(viewer)}\n`, link.toString());
});

it("a finding shows, and is fixed", async (visit) => {
  const viewer = await visit(fragmentOf("1 2+iRE\n"));
  await viewer.sees(/these digits form one number/);
  await viewer.page.mouse.move(...(await viewer.cell(0, 0)));
  await viewer.sees("warning[merged-literals]");
  await shoot(viewer, "finding");
  await viewer.click("Separate the numbers with `#`");
  await viewer.shows(pictureOf("3iRE"));
});

it("a file is opened, and downloaded in its own encoding", async (visit) => {
  const viewer = await visit();
  const name = "<img src=x>.gpx";
  const [chooser] = await Promise.all([
    viewer.page.waitForEvent("filechooser"),
    viewer.click("Open a file…"),
  ]);
  await chooser.setFiles({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from("1iRE é<b>", "latin1"),
  });
  await viewer.sees(name);
  assert.equal(await viewer.page.title(), `${name} - gpx playground`);
  await type(viewer, [0, 0], "2");
  const [, file] = await downloaded(viewer, "File", "Save the program");
  assert.deepEqual(file, Buffer.from("2iRE é<b>", "latin1"));
  await viewer.sees(name);
  viewer.page.on("dialog", (question) => question.accept("other.opx"));
  assert.equal((await downloaded(viewer, "File", "Save as…"))[0], "other.opx");
  await viewer.sees("Omegaplex");
});

it("an animation is saved as a GIF", async (visit) => {
  const viewer = await visit(fragmentOf(example("bounce.gpx")));
  await viewer.click("File", "Record a GIF…");
  const began = await viewer.step();
  await eventually(async () => assert.ok((await viewer.step()) > began + 30_000));
  const [name, file] = await downloaded(viewer, "Recording");
  const frames = await viewer.page.evaluate(async (bytes) => {
    const decoder = new ImageDecoder({ data: Uint8Array.fromBase64(bytes), type: "image/gif" });
    await decoder.tracks.ready;
    return decoder.tracks.selectedTrack.frameCount;
  }, file.toString("base64"));
  assert.equal(name, "program.gif");
  assert.ok(frames > 1);
});

it("a broken or oversized link is explained, in plain text", async (visit) => {
  const viewer = await visit(fragmentOf(example("cube.gpx")).slice(0, 300));
  const says = (hasText) => viewer.page.getByRole("alert").filter({ hasText }).waitFor();
  await says("damaged or cut short");
  await viewer.sees("hello.gpx");
  await shoot(viewer, "broken-link");
  await viewer.page.goto(site.address + fragmentOf("E".repeat(17 << 20)));
  await says("over the limit of 16 MiB");
  await viewer.page.goto(site.address + fragmentOf("E", "cobol"));
  await says('"cobol" is not a language');
});

it("a program that cannot start is opened for mending", async (visit) => {
  const viewer = await visit(fragmentOf("+[-", "brainfuck"));
  await viewer.sees("Cannot start");
  await type(viewer, [3, 0], "]");
  await viewer.sees("Halted");
});

it("an endless program and a long analysis leave the page working", async (visit, profile) => {
  await profile.addInitScript(() => {
    const { Suspending } = WebAssembly;
    WebAssembly.Suspending = function (wait) {
      return new Suspending(() => ((globalThis.suspended = true), wait()));
    };
  });
  const rows = Array.from({ length: 200 }, (_, y) =>
    y % 2 ? `v${"D+K#1".repeat(100)}<` : `>${"1#K+D".repeat(100)}v`,
  );
  const viewer = await visit();
  await viewer.sees("hello.gpx");
  await viewer.page.goto(site.address + fragmentOf(rows.join("\n")));
  await viewer.click("Pause");
  await viewer.sees("Paused");
  await viewer.page.waitForFunction(() => globalThis.suspended);
  // An edit waits for the analysis, so that has come to its end.
  await viewer.page.keyboard.press("Control+e");
  await viewer.page.keyboard.type("E");
  await viewer.sees("Halted");
});

it(
  "a phone gets the picture, the menu, and a keyboard at a prompt",
  async (visit) => {
    const viewer = await visit();
    await viewer.sees("hello.gpx");
    await shoot(viewer, "phone-gallery");
    await viewer.page.goto(site.address + fragmentOf(PATTERN));
    await viewer.sees("Halted");
    await viewer.sees("Program grid");
    assert.ok((await viewer.sees("Timeline")).width > 360);
    await shoot(viewer, "phone");
    await viewer.click("Menu", "File");
    await shoot(viewer, "phone-menu");
    await viewer.click("Share");
    await viewer.sees(/^Copied a link/);

    await viewer.page.goto(site.address + fragmentOf("0IiRE"));
    await viewer.sees("Waiting for a character");
    await viewer.page.touchscreen.tap(195, 200);
    await viewer.page.locator("input:focus").waitFor({ state: "attached" });
    await viewer.page.keyboard.insertText("A");
    await viewer.sees("Halted");
  },
  PHONE,
);
