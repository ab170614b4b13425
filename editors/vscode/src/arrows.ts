// Draws the paths over blank cells as faint arrows, which take no room.

import * as vscode from "vscode";

import type { Alignment } from "./alignment";
import { isGrid } from "./languages";
import { Part } from "./parts";
import type { Server } from "./server";

/** Lines beyond the view that are drawn too, so that scrolling shows no gap. */
const MARGIN = 10;
/** VS Code does not say which columns are in view, so those around the cursor are drawn. */
const COLUMNS = 200;

export class Arrows extends Part {
  private readonly overlay = this.own(
    vscode.window.createTextEditorDecorationType({
      rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
      before: {
        color: new vscode.ThemeColor("gpx.pathArrow"),
        width: "1ch",
        fontStyle: "normal",
        // Decorations have no property for these.
        textDecoration: "none; position: absolute; text-align: center; pointer-events: none",
      },
    }),
  );
  private drawing = false;
  private stale = false;

  constructor(
    private readonly server: Server,
    private readonly alignment: Alignment,
  ) {
    super();
    const { window, workspace } = vscode;
    const events = [
      window.onDidChangeVisibleTextEditors,
      window.onDidChangeTextEditorVisibleRanges,
      workspace.onDidChangeConfiguration,
    ];
    this.on([...events, server.onDidAnalyse, alignment.onDidChange], () => this.redraw());
    this.own(
      window.onDidChangeTextEditorSelection(async ({ selections }) => {
        if (selections.some(({ active }) => active.character > COLUMNS / 2)) await this.redraw();
      }),
    );
    this.command("gpx.toggleArrows", () => {
      const settings = workspace.getConfiguration("gpx");
      return settings.update(
        "pathArrows",
        !settings.get("pathArrows"),
        vscode.ConfigurationTarget.Global,
      );
    });
  }

  /** Events that come during a redraw cost one more redraw between them. */
  private async redraw(): Promise<void> {
    this.stale = true;
    if (this.drawing) return;
    this.drawing = true;
    try {
      while (this.stale) {
        this.stale = false;
        await Promise.all(vscode.window.visibleTextEditors.map((editor) => this.draw(editor)));
      }
    } finally {
      this.drawing = false;
    }
  }

  private async draw(editor: vscode.TextEditor): Promise<void> {
    const { document, visibleRanges, selection } = editor;
    const [first, last] = [visibleRanges[0], visibleRanges.at(-1)];
    if (
      !first ||
      !last ||
      !isGrid(document) ||
      !vscode.workspace.getConfiguration("gpx").get("pathArrows")
    ) {
      editor.setDecorations(this.overlay, []);
      return;
    }
    const column = selection.active.character;
    const range = {
      start: {
        line: Math.max(0, first.start.line - MARGIN),
        character: Math.max(0, column - COLUMNS),
      },
      end: { line: last.end.line + MARGIN, character: column + COLUMNS },
    };
    const { version } = document;
    const arrows = await this.server.ask("gpx/paths", document, { range });
    if (document.version !== version) return;
    const decorations = (arrows ?? []).map(
      ({ position: { line, character }, arrow }): vscode.DecorationOptions => {
        // Padding has no text to hang an arrow on, so it is placed from the line's start.
        const padding = character >= document.lineAt(line).text.length;
        const anchor = new vscode.Position(line, padding ? 0 : character);
        const margin = padding
          ? `0; left: calc(${character}ch + ${this.alignment.shift(document, character)})`
          : undefined;
        return {
          range: new vscode.Range(anchor, anchor),
          renderOptions: { before: { contentText: arrow, margin } },
        };
      },
    );
    editor.setDecorations(this.overlay, decorations);
  }
}
