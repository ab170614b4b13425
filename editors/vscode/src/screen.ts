// The screen of a program that is debugged without a window, in a panel.

import * as path from "node:path";

import * as vscode from "vscode";

import { Part } from "./parts";
import { openPanel } from "./webview";

export class ScreenPanel extends Part {
  private panel: vscode.WebviewPanel | undefined;
  /** The session that was last shown, and its last `gpxScreen` event. */
  private last: vscode.DebugSessionCustomEvent | undefined;

  constructor(private readonly context: vscode.ExtensionContext) {
    super();
    this.own(vscode.debug.onDidReceiveDebugSessionCustomEvent(this.show.bind(this)));
  }

  private show(screen: vscode.DebugSessionCustomEvent): void {
    const { session, event } = screen;
    if (session.type !== "gpx" || event !== "gpxScreen") return;
    // A panel that the user closed stays closed for the rest of its session.
    if (session.id !== this.last?.session.id) {
      this.panel?.reveal(undefined, true);
      this.panel ??= this.open();
      this.panel.title = `${path.basename(String(session.configuration.program))} - screen`;
    }
    this.last = screen;
    void this.panel?.webview.postMessage(screen.body);
  }

  private open(): vscode.WebviewPanel {
    const panel = openPanel("gpx.screen", {
      folder: vscode.Uri.joinPath(this.context.extensionUri, "media"),
      script: "screen.js",
      style: "screen.css",
      needs: "pictures",
      body: `<label><input type="checkbox" checked /> Show what is drawn since the last redraw</label>
        <main><img alt="The program's screen" draggable="false" /></main>`,
    });
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.onDidReceiveMessage((message: { type: string }) => {
      if (message.type === "ready") void panel.webview.postMessage(this.last?.body);
      // The picture outlasts its session, which then takes no more input.
      else this.last?.session.customRequest("gpxDevice", message).then(undefined, () => undefined);
    });
    return panel;
  }

  override dispose(): void {
    this.panel?.dispose();
    super.dispose();
  }
}
