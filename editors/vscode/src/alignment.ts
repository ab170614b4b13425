// Keeps a grid's columns in line while debugging.
//
// VS Code draws its stopped-here arrow and each column breakpoint inside the row, which pushes the
// rest of that row aside. No setting stops that, so the other rows get a gap of the same width.

import * as vscode from "vscode";

import { commentsOn } from "./comments";
import { isGrid } from "./languages";
import { Part } from "./parts";
import type { Server } from "./server";

/** The widths that VS Code's style sheet gives its two marks. */
const ARROW = "18.4px";
const BREAKPOINT = "0.9em";

interface Mark {
  uri: vscode.Uri;
  at: vscode.Position;
  width: string;
}

interface Message {
  type: string;
  command?: string;
  event?: string;
  body?: { stackFrames?: { line: number; column: number; source?: { path?: string } }[] };
}

export class Alignment extends Part {
  private readonly gap = this.own(vscode.window.createTextEditorDecorationType({}));
  private readonly current = this.own(
    vscode.window.createTextEditorDecorationType({
      outline: "1px solid",
      outlineColor: new vscode.ThemeColor("debugIcon.breakpointCurrentStackframeForeground"),
    }),
  );
  private stopped: Mark | undefined;
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;

  constructor(server: Server) {
    super();
    const { debug, window, workspace } = vscode;
    this.own(
      debug.registerDebugAdapterTrackerFactory("gpx", {
        createDebugAdapterTracker: () => this.tracker(),
      }),
    );
    const events = [
      window.onDidChangeVisibleTextEditors,
      window.onDidChangeTextEditorVisibleRanges,
      workspace.onDidChangeTextDocument,
    ];
    this.on([...events, server.onDidAnalyse, this.onDidChange], () => {
      for (const editor of window.visibleTextEditors) void this.draw(editor);
    });
    this.on([debug.onDidChangeBreakpoints], () => {
      this.changed.fire();
    });
  }

  private tracker(): vscode.DebugAdapterTracker {
    let running = true;
    const stopAt = (mark?: Mark): void => {
      running = !mark;
      this.stopped = mark;
      this.changed.fire();
    };
    const resuming = [
      "continue",
      "next",
      "stepIn",
      "stepOut",
      "stepBack",
      "reverseContinue",
      "restart",
    ];
    return {
      onDidSendMessage: ({ command = "", event, body }: Message) => {
        const top = body?.stackFrames?.[0];
        if (event === "stopped") {
          running = true;
        } else if (event === "continued" || resuming.includes(command)) {
          stopAt();
        } else if (running && top?.source?.path) {
          // The first stack trace after a stop begins with the top frame; later ones may not.
          const at = new vscode.Position(Math.max(0, top.line - 1), Math.max(0, top.column - 1));
          stopAt({ uri: vscode.Uri.file(top.source.path), at, width: ARROW });
        }
      },
      onWillStopSession: () => {
        stopAt();
      },
    };
  }

  /** The marks that VS Code draws inside a document's rows. */
  private marks(document: vscode.TextDocument): Mark[] {
    const here = ({ uri, at }: Mark): boolean =>
      uri.fsPath === document.uri.fsPath && at.line < document.lineCount;
    const indent = ({ at }: Mark): number =>
      document.lineAt(at.line).firstNonWhitespaceCharacterIndex;
    const breakpoints = vscode.debug.breakpoints
      .filter((breakpoint) => breakpoint instanceof vscode.SourceBreakpoint)
      .map(({ location }) => ({ uri: location.uri, at: location.range.start, width: BREAKPOINT }))
      .filter(here)
      .filter((mark) => mark.at.character > indent(mark));
    const arrow = [this.stopped ?? []].flat().filter(here);
    return isGrid(document)
      ? [...breakpoints, ...arrow.filter((mark) => mark.at.character > indent(mark))]
      : [];
  }

  /** One gap for each kind of mark in each column, and the rows that have the mark itself. */
  private gaps(document: vscode.TextDocument): { column: number; width: string; rows: number[] }[] {
    const gaps = new Map<string, { column: number; width: string; rows: number[] }>();
    for (const { at, width } of this.marks(document)) {
      const key = `${at.character} ${width}`;
      gaps.set(key, {
        column: at.character,
        width,
        rows: [...(gaps.get(key)?.rows ?? []), at.line],
      });
    }
    return [...gaps.values()];
  }

  /** How far the gaps push a column to the right, as a CSS sum. */
  shift(document: vscode.TextDocument, column: number): string {
    return [
      "0px",
      ...this.gaps(document).flatMap((gap) => (gap.column <= column ? [gap.width] : [])),
    ].join(" + ");
  }

  private async draw(editor: vscode.TextEditor): Promise<void> {
    const { document, visibleRanges } = editor;
    const at = this.stopped?.uri.fsPath === document.uri.fsPath ? this.stopped.at : undefined;
    editor.setDecorations(this.current, at ? [new vscode.Range(at, at.translate(0, 1))] : []);
    const [first, last] = [visibleRanges[0]?.start.line ?? 0, visibleRanges.at(-1)?.end.line ?? 0];
    const view = document.validateRange(new vscode.Range(first, 0, last + 2, 0));
    const comments = this.gaps(document).length ? await commentsOn(document, view) : [];
    const lines = Array.from({ length: view.end.line - first + 1 }, (_, index) => first + index);
    // The marks are read again, since they may have moved during the wait.
    const spacers = this.gaps(document).flatMap(({ column, width, rows }) =>
      lines.flatMap((line) => {
        const cell = new vscode.Position(line, column);
        // No path crosses a comment, so its gap can wait until after the last word.
        const gap = comments.find(({ start, end }) => cell.isAfter(start) && cell.isBefore(end));
        const where = gap?.end ?? cell;
        const needed =
          line < document.lineCount &&
          !rows.includes(line) &&
          where.character < document.lineAt(line).text.length;
        const renderOptions = { before: { contentText: "", width } };
        return needed ? [{ range: new vscode.Range(where, where), renderOptions }] : [];
      }),
    );
    editor.setDecorations(this.gap, spacers);
  }
}
