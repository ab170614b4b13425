// npm run bench -- FILE: times a Gammaplex program in the page against the native step engine.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

import { Canvas, ROOT } from "./canvas.js";
import { fragmentOf, Site } from "./site.js";

const ROUNDS = 5;
const file = path.resolve(process.env.INIT_CWD ?? ".", process.argv[2]);
const runner = path.join(process.env.BINARIES ?? path.join(ROOT, "target/release"), "gpx-run");

/** Seconds by the clock, and on the processor. */
function native() {
  const script = 'TIMEFORMAT="%R %U %S"; { time "$0" --engine step "$1" >/dev/null; } 2>&1';
  const times = execFileSync("bash", ["-c", script, runner, file], { encoding: "utf8" });
  const [clock, user, system] = times.split(" ").map(Number);
  return { clock, processor: user + system };
}

/** The same for the page's thread, from following the link until the page says "Halted". */
async function inPage(site) {
  const page = await site.browser.newPage({ viewport: { width: 1366, height: 720 } });
  await page.goto(site.address + fragmentOf("1?"));
  const viewer = new Canvas(page.mainFrame());
  await viewer.click("Pause");
  const tools = await page.context().newCDPSession(page);
  await tools.send("Performance.enable");
  const used = async () => {
    const { metrics } = await tools.send("Performance.getMetrics");
    return metrics.find(({ name }) => name === "ThreadTime").value;
  };
  const before = await used();
  const clock = await page.evaluate(
    async (fragment) => {
      const began = performance.now();
      location.hash = fragment;
      while (!globalThis.gpx.widgets().includes('"Halted"'))
        await new Promise(requestAnimationFrame);
      return (performance.now() - began) / 1000;
    },
    fragmentOf(fs.readFileSync(file)),
  );
  const processor = (await used()) - before;
  await page.close();
  return { clock, processor };
}

const site = new Site();
await site.start();
try {
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push([await inPage(site), native()]);
  for (const kind of ["clock", "processor"]) {
    const median = (side) =>
      rounds.map((round) => round[side][kind]).sort((a, b) => a - b)[ROUNDS >> 1];
    const [page, step] = [median(0), median(1)];
    console.log(
      `${kind}: ${page.toFixed(2)} s / ${step.toFixed(2)} s = ${(page / step).toFixed(2)}`,
    );
  }
} finally {
  await site.stop();
}
