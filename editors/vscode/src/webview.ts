// Where runs are shown, and the pages of the panels that stand in for the viewer's window.

import { randomUUID } from "node:crypto";

import * as vscode from "vscode";

/** `auto` leaves it to the server or the adapter, which takes the panel if no window opens. */
export function viewerChoice(): string {
  const choice = vscode.workspace.getConfiguration("gpx").get<string>("viewer", "auto");
  // A remote Mac or Windows would open the window, but on a screen that nobody sees.
  const unseen = vscode.env.remoteName !== undefined && process.platform !== "linux";
  return choice === "auto" && unseen ? "panel" : choice;
}

export interface Page {
  /** The only folder from which it may load. */
  folder: vscode.Uri;
  script: string;
  style: string;
  /** Markup of our own, with nothing of the user's in it. */
  body: string;
  /** What it needs besides its script and its style. */
  needs: "webAssembly" | "pictures";
}

/** Opens a panel beside the editor, which keeps the keyboard. */
export function openPanel(type: string, { folder, ...page }: Page): vscode.WebviewPanel {
  const panel = vscode.window.createWebviewPanel(
    type,
    "gpx",
    { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
    { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [folder] },
  );
  const { webview } = panel;
  const address = (file: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
  const nonce = randomUUID();
  const more =
    page.needs === "pictures"
      ? "; img-src data:"
      : ` 'wasm-unsafe-eval'; connect-src ${webview.cspSource}`;
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'${more}`;
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <link rel="stylesheet" nonce="${nonce}" href="${address(page.style)}" />
    <script type="module" nonce="${nonce}" src="${address(page.script)}"></script>
  </head>
  <body>${page.body}</body>
</html>`;
  return panel;
}
