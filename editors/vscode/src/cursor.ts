// A cursor that moves by cells, and the queue that keeps its keys in order.
//
// VS Code's caret cannot stand past a line's end, where a short row has cells. And its own keys act
// at once, whereas a typed cell waits for the server.

import * as vscode from "vscode";

import { activeProgram, GRIDS, isGrid } from "./languages";
import { Part } from "./parts";

/** Acts at the cursor, and says where it has left it, if it moved it. */
type Action = (
  editor: vscode.TextEditor,
  at: vscode.Position,
) => Promise<vscode.Position | undefined>;

/** The modes in which the arrow keys move by cells. Each is a context key, `gpx.MODE`. */
type Mode = "typing" | "picking";

const FRAME = new vscode.ThemeColor("focusBorder");

export class Cursor extends Part {
  private readonly frame = this.own(
    vscode.window.createTextEditorDecorationType({ outline: "1px solid", outlineColor: FRAME }),
  );
  private readonly frameInPadding = this.own(
    vscode.window.createTextEditorDecorationType({
      before: {
        contentText: "\u00a0",
        width: "1ch",
        border: "1px solid",
        borderColor: FRAME,
        // Decorations have no property for these.
        textDecoration: "none; position: absolute; box-sizing: border-box; pointer-events: none",
      },
    }),
  );
  private readonly modes = new Set<Mode>();
  /** Holds for as long as the caret stays at the end of that line. */
  private padding: { editor: vscode.TextEditor; position: vscode.Position } | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  /** Where the last action left the cursor, while more are waiting. */
  private next: { editor: vscode.TextEditor; position: vscode.Position } | undefined;
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;

  constructor() {
    super();
    void vscode.commands.executeCommand("setContext", "gpx.grids", GRIDS);
    this.command("gpx.moveCursor", ({ dx, dy }: { dx: number; dy: number }) =>
      this.enqueue((editor, at) => this.moveTo(editor, neighbour(editor.document, at, dx, dy))),
    );
    this.command("gpx.afterTyping", (command: string) =>
      this.enqueue(async (editor) => {
        // The command acts on whichever editor has the focus by now.
        if (editor !== activeProgram()) return undefined;
        this.padding = undefined;
        await vscode.commands.executeCommand(command);
        return editor.selection.start;
      }),
    );
    this.own(
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind, selections }) => {
        const [click] = kind === vscode.TextEditorSelectionChangeKind.Mouse ? selections : [];
        if (click) this.padding = undefined;
        // The keys that were pressed before a click still belong where the cursor was.
        if (click && this.waiting > 0) void this.enqueue(() => this.select(textEditor, click));
        this.changed.fire();
      }),
    );
    this.on([vscode.window.onDidChangeActiveTextEditor], () => {
      this.changed.fire();
    });
    this.on([this.onDidChange], () => {
      for (const editor of vscode.window.visibleTextEditors) this.draw(editor);
    });
  }

  async setMode(mode: Mode, on: boolean): Promise<void> {
    if (on) this.modes.add(mode);
    else this.modes.delete(mode);
    if (this.modes.size === 0) this.padding = undefined;
    await vscode.commands.executeCommand("setContext", `gpx.${mode}`, on);
    this.changed.fire();
  }

  /** The start of the selection, or else the cursor, which may be past its line's end. */
  position(editor: vscode.TextEditor): vscode.Position {
    const { document, selection } = editor;
    const position = this.padding?.editor === editor ? this.padding.position : undefined;
    return position &&
      selection.isEmpty &&
      document.validatePosition(position).isEqual(selection.end)
      ? position
      : selection.start;
  }

  async moveTo(editor: vscode.TextEditor, position: vscode.Position): Promise<vscode.Position> {
    const caret = editor.document.validatePosition(position);
    this.padding = caret.isEqual(position) ? undefined : { editor, position };
    await this.select(editor, new vscode.Selection(caret, caret));
    return position;
  }

  /** Runs an action in the active editor, once those before it have ended. */
  enqueue(action: Action): Promise<unknown> {
    const editor = activeProgram();
    if (!editor) return this.queue;
    const run = async (): Promise<void> => {
      try {
        const at = this.next?.editor === editor ? this.next.position : this.position(editor);
        this.next = { editor, position: (await action(editor, at)) ?? at };
      } finally {
        if (--this.waiting === 0) this.next = undefined;
        this.changed.fire();
      }
    };
    this.waiting++;
    return (this.queue = this.queue.then(run, run));
  }

  /** Ends when every key pressed so far has taken effect. */
  async settled(): Promise<void> {
    await Promise.allSettled([this.queue]);
  }

  private async select(
    editor: vscode.TextEditor,
    selection: vscode.Selection,
  ): Promise<vscode.Position> {
    editor.selection = selection;
    editor.revealRange(selection);
    // The editor echoes a new selection, and a late echo would overwrite the one after it.
    await vscode.commands.executeCommand("noop");
    return selection.start;
  }

  private draw(editor: vscode.TextEditor): void {
    const { document } = editor;
    const shown = this.modes.size > 0 && editor === activeProgram() && isGrid(document);
    const at = this.position(editor);
    const cell = new vscode.Range(at, at.translate(0, 1));
    const written = document.validateRange(cell).isEqual(cell);
    editor.setDecorations(this.frame, shown && written ? [cell] : []);
    // Padding has no text to hang the frame on, so it is placed from the line's start.
    const placed = {
      range: new vscode.Range(at.line, 0, at.line, 0),
      renderOptions: { before: { margin: `0; left: ${at.character}ch` } },
    };
    editor.setDecorations(this.frameInPadding, shown && !written ? [placed] : []);
  }
}

/** A cell is a character, which may take two of VS Code's columns. */
function neighbour(
  document: vscode.TextDocument,
  from: vscode.Position,
  dx: number,
  dy: number,
): vscode.Position {
  const row = (line: number): string => document.lineAt(line).text;
  const before = row(from.line).slice(0, from.character).padEnd(from.character);
  const x = Math.max(0, Array.from(before).length + dx);
  const y = Math.min(Math.max(0, from.line + dy), document.lineCount - 1);
  const cells = Array.from(row(y)).slice(0, x);
  return new vscode.Position(y, cells.join("").length + x - cells.length);
}
