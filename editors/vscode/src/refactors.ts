// The grid refactors as commands.

import * as vscode from "vscode";

import type { Cursor } from "./cursor";
import { activeProgram } from "./languages";
import { type Change, type LineChange, plain, toRange } from "./protocol";
import type { Server } from "./server";

export function registerRefactors(server: Server, cursor: Cursor): vscode.Disposable {
  let endPick: ((chosen: boolean) => void) | undefined;

  /** A click cannot reach past a line's end, so short rows are padded for as long as `during` takes. */
  async function padded<T>(editor: vscode.TextEditor, during: () => Promise<T>): Promise<T> {
    const { document } = editor;
    const options = { tabSize: 1, insertSpaces: true };
    const edits = (await server.ask("textDocument/formatting", document, { options })) ?? [];
    const pad = (builder: vscode.TextEditorEdit): void => {
      for (const { range, newText } of edits) builder.replace(toRange(range), newText);
    };
    const changed = edits.length > 0 && (await editor.edit(pad));
    const { version } = document;
    const result = await during();
    // Padding that cannot be taken back changes nothing that the program does.
    if (changed && document.version === version && editor === vscode.window.activeTextEditor) {
      await vscode.commands.executeCommand("undo");
    }
    return result;
  }

  /** Lets the user click a cell, or move to it and press Enter. */
  async function pick(
    editor: vscode.TextEditor,
    prompt: string,
  ): Promise<vscode.Position | undefined> {
    const picked = new Promise<boolean>((resolve) => (endPick = resolve));
    await cursor.setMode("picking", true);
    const title = `${prompt}: click it, or move there and press Enter. Escape cancels.`;
    const location = vscode.ProgressLocation.Notification;
    const chosen = await vscode.window.withProgress({ location, title }, (progress) => {
      const watchers = vscode.Disposable.from(
        vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
          if (kind !== vscode.TextEditorSelectionChangeKind.Mouse) return;
          const { active } = textEditor.selection;
          // Every click to the right of a line lands at its end.
          if (textEditor.document.lineAt(active).range.end.isEqual(active)) {
            progress.report({ message: "The row ends here. Go on with the arrow keys." });
          } else {
            endPick?.(textEditor === editor);
          }
        }),
        vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
          if (document === editor.document && contentChanges.length > 0) endPick?.(false);
        }),
        vscode.window.onDidChangeActiveTextEditor(() => endPick?.(false)),
      );
      return picked.finally(() => void watchers.dispose());
    });
    await cursor.settled();
    const position = cursor.position(editor);
    await cursor.setMode("picking", false);
    return chosen ? position : undefined;
  }

  function register(
    name: string,
    ask: (editor: vscode.TextEditor) => Promise<Change | undefined>,
  ): vscode.Disposable {
    return vscode.commands.registerCommand(`gpx.${name}`, async () => {
      const editor = activeProgram();
      const client = editor && (await server.require());
      if (!client) return;
      endPick?.(false);
      await cursor.settled();
      const at = cursor.position(editor);
      // A column selection is one selection a row.
      const selected = editor.selections.reduce<vscode.Range>(
        (all, one) => all.union(one),
        editor.selection,
      );
      const { start, end } = selected.isEmpty ? { start: at, end: at } : selected;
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
        const to = await padded(editor, () => pick(editor, prompt));
        return to && { kind, to: plain(to) };
      }),
    ),
    vscode.commands.registerCommand("gpx.endPick", (chosen: boolean) => endPick?.(chosen)),
  );
}
