// The commands that send the buffer to the viewer.

import * as vscode from "vscode";
import { ExecuteCommandRequest } from "vscode-languageclient/node";

import type { Cursor } from "./cursor";
import { activeProgram } from "./languages";
import { Part } from "./parts";
import { plain } from "./protocol";
import type { Server } from "./server";
import { viewerChoice } from "./webview";

/** The title bar passes a URI, a lens passes `{uri, position}`, and a key passes nothing. */
export type Target = vscode.Uri | { uri: string } | undefined;

export function editorOf(target: Target): vscode.TextEditor | undefined {
  const uri = target instanceof vscode.Uri ? target.toString() : target?.uri;
  const editors = [activeProgram(), ...vscode.window.visibleTextEditors];
  return (
    editors.find((editor) => editor && editor.document.uri.toString() === uri) ?? activeProgram()
  );
}

export class Runner extends Part {
  private readonly indicator = this.own(
    vscode.window.createStatusBarItem("gpx.live", vscode.StatusBarAlignment.Right, 101),
  );
  private live: vscode.TextDocument | undefined;

  constructor(
    private readonly server: Server,
    private readonly cursor: Cursor,
  ) {
    super();
    this.indicator.name = "gpx live mode";
    this.indicator.text = "$(sync) Live";
    this.indicator.tooltip = "The program restarts as you type. Click to stop that.";
    this.indicator.command = "gpx.toggleLive";
    for (const command of ["gpx.run", "gpx.runFromHere", "gpx.runToHere", "gpx.toggleLive"]) {
      this.command(command, (target: Target) => this.execute(command, target));
    }
    this.on([vscode.window.onDidChangeActiveTextEditor], () => {
      this.indicate();
    });
  }

  private async execute(command: string, target: Target): Promise<void> {
    const editor = editorOf(target);
    const client = editor && (await this.server.require());
    if (!client) return;
    await this.cursor.settled();
    const { document } = editor;
    const argument = {
      uri: client.code2ProtocolConverter.asUri(document.uri),
      position: plain(this.cursor.position(editor)),
      viewer: viewerChoice(),
    };
    const live: unknown = await client.sendRequest(ExecuteCommandRequest.type, {
      command,
      arguments: [argument],
    });
    if (live !== null || this.live !== document) this.live = live ? document : undefined;
    this.indicate();
  }

  private indicate(): void {
    if (this.live && this.live === activeProgram()?.document) this.indicator.show();
    else this.indicator.hide();
  }
}
