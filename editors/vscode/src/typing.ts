// Directional typing and rectangular paste. The server works out every edit.

import * as vscode from "vscode";

import type { Cursor } from "./cursor";
import { activeProgram, isGrid } from "./languages";
import { Part } from "./parts";
import { plain, toRange, type Typed, type TypingMethod } from "./protocol";
import type { Server } from "./server";

interface Choice extends vscode.QuickPickItem {
  text: string;
}

export class Typing extends Part {
  /** Only one extension at a time can take over `type`, so it is held only while this is on. */
  private takeover: vscode.Disposable | undefined;
  private last:
    { document: vscode.TextDocument; version: number; typed: Typed; turned: boolean } | undefined;
  /** The list of instructions, while it is open. */
  private list: vscode.QuickPick<Choice> | undefined;

  constructor(
    private readonly server: Server,
    private readonly cursor: Cursor,
  ) {
    super();
    this.command("gpx.toggleTyping", () => this.toggle());
    this.command("gpx.eraseBehind", () => this.enqueue("gpx/erase", ""));
    this.command("gpx.eraseHere", () => this.enqueue("gpx/paste", " "));
    this.command("gpx.typeInstruction", () => this.choose());
    this.command("gpx.paste", async () => {
      const text = vscode.env.clipboard.readText();
      await cursor.enqueue(async (editor, at) =>
        (await server.require()) ? this.apply(editor, at, "gpx/paste", await text) : undefined,
      );
    });
    // The suggestion widget is narrowed by typing into the text, which would overwrite cells.
    server.replaceCompletion = (document) => {
      const replaced = this.isOn && isGrid(document);
      if (replaced) void this.choose();
      return replaced;
    };
    this.own({ dispose: () => void this.takeover?.dispose() });
  }

  get isOn(): boolean {
    return this.takeover !== undefined;
  }

  /** The last answer, unless the cursor or the text has changed since. */
  lastTyped(document: vscode.TextDocument, at: vscode.Position): Typed | undefined {
    const { last } = this;
    const unchanged = last?.document === document && last.version === document.version;
    return unchanged &&
      last.typed.position.line === at.line &&
      last.typed.position.character === at.character
      ? last.typed
      : undefined;
  }

  private async toggle(): Promise<void> {
    await this.cursor.settled();
    if (this.takeover) {
      this.takeover.dispose();
      this.takeover = undefined;
    } else if (await this.server.require()) {
      try {
        this.takeover = vscode.commands.registerCommand("type", (typed: { text: string }) =>
          this.type(typed),
        );
      } catch {
        void vscode.window.showErrorMessage(
          "Directional typing needs the keyboard, which another extension (such as Vim) has taken over.",
        );
      }
    }
    await this.cursor.setMode("typing", this.isOn);
  }

  private async type(typed: { text: string }): Promise<void> {
    const editor = activeProgram();
    if (this.list) {
      // The key was pressed before the list had the focus.
      this.list.value += typed.text;
    } else if (editor && isGrid(editor.document)) {
      // Each character can change what the next one means, so each gets its own analysis.
      await Promise.all(Array.from(typed.text, (symbol) => this.enqueue("gpx/type", symbol)));
    } else {
      await vscode.commands.executeCommand("default:type", typed);
    }
  }

  /** Lists what can be typed at the cursor, and types the choice along the path. */
  private async choose(): Promise<void> {
    if (this.list) return;
    const list = (this.list = vscode.window.createQuickPick<Choice>());
    list.placeholder = "An instruction's name or symbol";
    list.busy = true;
    list.onDidHide(() => {
      if (this.list === list) this.list = undefined;
      list.dispose();
    });
    list.onDidAccept(async () => {
      const [choice] = list.selectedItems;
      if (!choice) return;
      this.list = undefined;
      list.hide();
      await this.type(choice);
    });
    list.show();
    await this.cursor.enqueue(async ({ document }, at) => {
      const answer = await this.server.ask("textDocument/completion", document, {
        position: plain(at),
      });
      const items = Array.isArray(answer) ? answer : answer?.items;
      list.items = (items ?? []).map(({ label, detail, data }) => ({
        label: `${label}  ${detail}`,
        text: data.text,
      }));
      list.busy = false;
      return undefined;
    });
  }

  private enqueue(method: TypingMethod, text: string): Promise<unknown> {
    return this.cursor.enqueue((editor, at) => this.apply(editor, at, method, text));
  }

  private async apply(
    editor: vscode.TextEditor,
    at: vscode.Position,
    method: TypingMethod,
    text: string,
  ): Promise<vscode.Position | undefined> {
    const { document } = editor;
    const heading = this.lastTyped(document, at)?.heading;
    const typed = await this.server.ask(method, document, { position: plain(at), heading, text });
    if (!typed) return undefined;
    const write = (builder: vscode.TextEditorEdit): void => {
      for (const { range, newText } of typed.edits) builder.replace(toRange(range), newText);
    };
    // One undo takes back a paste, or what was typed up to a turn.
    const pastes = method === "gpx/paste";
    const undoStopBefore = pastes || !heading || this.last?.turned === true;
    if (!(await editor.edit(write, { undoStopBefore, undoStopAfter: pastes }))) return undefined;
    const turned = heading !== undefined && heading !== typed.heading;
    this.last = { document, version: document.version, typed, turned };
    const { line, character } = typed.position;
    return this.cursor.moveTo(editor, new vscode.Position(line, character));
  }
}
