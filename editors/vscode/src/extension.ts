// Puts the extension's parts together.

import * as vscode from "vscode";

import { Alignment } from "./alignment";
import { Arrows } from "./arrows";
import { registerDebugger } from "./debug";
import { leaveTracksToXml } from "./languages";
import { ViewerPanel } from "./panel";
import { registerRefactors } from "./refactors";
import { Runner } from "./run";
import { ScreenPanel } from "./screen";
import { Server } from "./server";
import { Status } from "./status";
import { Typing } from "./typing";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  server = new Server(context);
  const typing = new Typing(server);
  const alignment = new Alignment(server);
  context.subscriptions.push(
    leaveTracksToXml(),
    server,
    typing,
    alignment,
    new Runner(server),
    new ViewerPanel(context, server),
    new ScreenPanel(context),
    new Arrows(server, alignment),
    new Status(server, typing),
    registerRefactors(server),
    registerDebugger(context, server),
  );
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
