// The built page on the plainest of hosts, in a folder of its own, and a Chromium to visit it.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { deflateRawSync, inflateRawSync } from "node:zlib";

import { chromium } from "playwright-core";

import { ROOT, WEBGL } from "./canvas.js";

export const BUILT = path.join(ROOT, "target/web");
const FOLDER = "/some/folder/";
/** It knows nothing of WebAssembly. */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export function fragmentOf(text, language = "gammaplex") {
  return `#language=${language}&code=${deflateRawSync(text).toString("base64url")}`;
}

export function textOf(link) {
  const code = new URLSearchParams(new URL(link).hash.slice(1)).get("code");
  return inflateRawSync(Buffer.from(code, "base64url")).toString();
}

export class Site {
  async start() {
    this.server = http.createServer(({ url }, response) => {
      const name = url === FOLDER ? "index.html" : url.slice(FOLDER.length);
      if (!url.startsWith(FOLDER) || !fs.readdirSync(BUILT).includes(name)) {
        return response.writeHead(404).end();
      }
      response.setHeader("Content-Type", TYPES[path.extname(name)] ?? "application/octet-stream");
      fs.createReadStream(path.join(BUILT, name)).pipe(response);
    });
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.address = `http://127.0.0.1:${this.server.address().port}${FOLDER}`;
    this.browser = await chromium.launch({
      executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
      args: [
        ...WEBGL,
        "--disable-quic",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
  }

  async stop() {
    await this.browser?.close();
    this.server.close();
  }
}
