// Directional typing and rectangular paste. The server works out every edit.

import * as vscode from "vscode";

import { activeProgram, isGrid } from "./languages";
import { Part } from "./parts";
import { plain, type Typed, type TypingMethod } from "./protocol";
import type { Server } from "./server";

export class Typing extends Part {
  /** Only one extension at a time can take over `type`, so it is held only while this is on. */
  private takeover: vscode.Disposable | undefined;
  /** Keys come faster than answers, and must take effect in order. */
  private queue: Promise<unknown> = Promise.resolve();
  private last: { document: vscode.TextDocument; version: number; typed: Typed } | undefined;
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;

  constructor(private readonly server: Server) {
    super();
    this.command("gpx.toggleTyping", () => this.toggle());
    this.command("gpx.eraseBehind", () => this.enqueue("gpx/erase", ""));
    this.command("gpx.eraseHere", () => this.enqueue("gpx/paste", " "));
    this.command("gpx.paste", async () => {
      const text = await vscode.env.clipboard.readText();
      if (await server.require()) await this.enqueue("gpx/paste", text);
    });
    this.own({ dispose: () => void this.takeover?.dispose() });
  }

  get isOn(): boolean {
    return this.takeover !== undefined;
  }

  /** The last answer, unless the cursor or the text has changed since. */
  lastTyped({ document, selection }: vscode.TextEditor): Typed | undefined {
    const { line, character } = selection.active;
    const { last } = this;
    const unchanged = last?.document === document && last.version === document.version;
    return unchanged &&
      last.typed.position.line === line &&
      last.typed.position.character === character
      ? last.typed
      : undefined;
  }

  private async toggle(): Promise<void> {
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
    await vscode.commands.executeCommand("setContext", "gpx.typing", this.isOn);
    this.changed.fire();
  }

  private async type(typed: { text: string }): Promise<void> {
    const editor = activeProgram();
    if (editor && isGrid(editor.document)) {
      // Each character can change what the next one means, so each gets its own analysis.
      await Promise.all(Array.from(typed.text, (symbol) => this.enqueue("gpx/type", symbol)));
    } else {
      await vscode.commands.executeCommand("default:type", typed);
    }
  }

  private enqueue(method: TypingMethod, text: string): Promise<unknown> {
    const editor = activeProgram();
    const apply = (): Promise<void> | undefined => editor && this.apply(editor, method, text);
    return (this.queue = this.queue.then(apply, apply));
  }

  private async apply(
    editor: vscode.TextEditor,
    method: TypingMethod,
    text: string,
  ): Promise<void> {
    const { document } = editor;
    const heading = this.lastTyped(editor)?.heading;
    const typed = await this.server.ask(method, document, {
      position: plain(editor.selection.start),
      heading,
      text,
    });
    if (!typed) return;
    const write = (builder: vscode.TextEditorEdit): void => {
      for (const { range, newText } of typed.edits) {
        const { start, end } = range;
        builder.replace(
          new vscode.Range(start.line, start.character, end.line, end.character),
          newText,
        );
      }
    };
    // One undo takes back a whole run of typing.
    const whole = method === "gpx/paste";
    if (!(await editor.edit(write, { undoStopBefore: whole || !heading, undoStopAfter: whole })))
      return;
    const cursor = new vscode.Position(typed.position.line, typed.position.character);
    editor.selection = new vscode.Selection(cursor, cursor);
    editor.revealRange(editor.selection);
    this.last = { document, version: document.version, typed };
    this.changed.fire();
  }
}
