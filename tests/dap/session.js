// A debug session with the real adapter, on a program in a temporary folder.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { URL, fileURLToPath } from "node:url";

import { DebugClient } from "@vscode/debugadapter-testsupport";

const binary = `../../target/debug/gpx-dap${process.platform === "win32" ? ".exe" : ""}`;
const thread = { threadId: 1 };

export class Session {
  output = { stdout: "", stderr: "", console: "" };

  /** Starts the adapter with no display, and ends it with the test. */
  static async open(test, text, name = "test.gpx", variables = {}) {
    const session = new Session();
    const folder = mkdtempSync(join(tmpdir(), "gpx dap "));
    session.folder = folder;
    session.program = join(folder, name);
    session.save(text);
    session.log = join(folder, "log");
    const env = { ...process.env, DISPLAY: undefined, WAYLAND_DISPLAY: undefined, GPX_LOG_FILE: session.log, ...variables };
    const client = new DebugClient(fileURLToPath(new URL(binary, import.meta.url)), "--", "gpx", { env });
    client.defaultTimeout = 60_000;
    client.on("output", ({ body }) => (session.output[body.category] += body.output));
    test.after(async () => {
      await client.stop();
      rmSync(folder, { recursive: true });
    });
    await client.start();
    session.client = client;
    return session;
  }

  save(text) {
    writeFileSync(this.program, text);
  }

  async send(command, args = {}) {
    return (await this.client.send(command, { ...thread, ...args })).body;
  }

  async launch(args = {}, breakpoints = []) {
    await this.client.initializeRequest();
    await this.send("launch", { program: this.program, window: false, ...args });
    return this.setBreakpoints(breakpoints);
  }

  async setBreakpoints(breakpoints) {
    const source = { path: this.program };
    return (await this.send("setBreakpoints", { source, breakpoints })).breakpoints;
  }

  /** Sends a request, and returns the body of the event that it leads to. */
  async until(event, command, args) {
    const [{ body }] = await Promise.all([this.client.waitForEvent(event), this.send(command, args)]);
    return body;
  }

  /** Sends a request, and returns the stop that it leads to, as `reason line:column ...`. */
  async stop(command, args) {
    const { reason } = await this.until("stopped", command, args);
    const { stackFrames } = await this.send("stackTrace");
    return [reason, ...stackFrames.map(({ line, column }) => `${line}:${column}`)].join(" ");
  }

  async evaluate(expression, context = "watch") {
    return (await this.send("evaluate", { expression, context })).result;
  }

  /** A scope's reference, and its variables' values by name. */
  async scope(name) {
    const { scopes } = await this.send("scopes", { frameId: 1 });
    const { variablesReference } = scopes.find((scope) => scope.name === name);
    const { variables } = await this.send("variables", { variablesReference });
    const values = Object.fromEntries(variables.map(({ name, value }) => [name, value]));
    return { variablesReference, values };
  }
}
