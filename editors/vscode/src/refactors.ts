// The grid refactors as commands.

import * as vscode from "vscode";

import { activeProgram } from "./languages";
import { type Change, type LineChange, plain } from "./protocol";
import type { Server } from "./server";

export function registerRefactors(server: Server): vscode.Disposable {
  let endPick: ((chosen: boolean) => void) | undefined;

  /** Lets the user click a cell, or move to it and press Enter. */
  async function pick(
    editor: vscode.TextEditor,
    prompt: string,
  ): Promise<vscode.Position | undefined> {
    endPick?.(false);
    const picked = new Promise<boolean>((resolve) => (endPick = resolve));
    const watchers = vscode.Disposable.from(
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        if (kind === vscode.TextEditorSelectionChangeKind.Mouse) endPick?.(textEditor === editor);
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === editor.document) endPick?.(false);
      }),
      vscode.window.onDidChangeActiveTextEditor(() => endPick?.(false)),
    );
    await vscode.commands.executeCommand("setContext", "gpx.picking", true);
    const title = `${prompt}: click it, or move there and press Enter. Escape cancels.`;
    const chosen = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Notification, title },
      () => picked,
    );
    watchers.dispose();
    await vscode.commands.executeCommand("setContext", "gpx.picking", false);
    return chosen ? editor.selection.active : undefined;
  }

  function register(
    name: string,
    ask: (editor: vscode.TextEditor) => Promise<Change | undefined>,
  ): vscode.Disposable {
    return vscode.commands.registerCommand(`gpx.${name}`, async () => {
      const editor = activeProgram();
      const client = editor && (await server.require());
      if (!client) return;
      // A column selection is one selection a row.
      const { start, end } = editor.selections.reduce<vscode.Range>(
        (all, one) => all.union(one),
        editor.selection,
      );
      const change = await ask(editor);
      const range = { start: plain(start), end: plain(end) };
      const edit =
        change && (await server.ask("gpx/refactor", editor.document, { range, ...change }));
      if (edit) {
        await vscode.workspace.applyEdit(await client.protocol2CodeConverter.asWorkspaceEdit(edit));
      }
    });
  }

  const lines: LineChange[] = ["insertRow", "insertColumn", "deleteRow", "deleteColumn"];
  const aimed = [
    ["moveBlock", "Choose the cell for the block's top left corner"],
    ["pointJump", "Choose the cell for the jump to land on"],
  ] as const;
  return vscode.Disposable.from(
    ...lines.map((kind) => register(kind, () => Promise.resolve({ kind }))),
    ...aimed.map(([kind, prompt]) =>
      register(kind, async (editor) => {
        const to = await pick(editor, prompt);
        return to && { kind, to: plain(to) };
      }),
    ),
    vscode.commands.registerCommand("gpx.endPick", (chosen: boolean) => endPick?.(chosen)),
  );
}
