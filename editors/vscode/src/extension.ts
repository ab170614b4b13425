// Puts the extension's parts together.

import * as vscode from "vscode";

import { Alignment } from "./alignment";
import { Arrows } from "./arrows";
import { Cursor } from "./cursor";
import { registerDebugger } from "./debug";
import { leaveOtherFormats } from "./languages";
import { Listings } from "./listing";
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
  const cursor = new Cursor();
  const typing = new Typing(server, cursor);
  const alignment = new Alignment(server);
  context.subscriptions.push(
    leaveOtherFormats(),
    server,
    cursor,
    typing,
    alignment,
    new Runner(server, cursor),
    new Listings(server),
    new ViewerPanel(context, server),
    new ScreenPanel(context),
    new Arrows(server, alignment),
    new Status(server, cursor, typing),
    registerRefactors(server, cursor),
    registerDebugger(context, server),
  );
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
