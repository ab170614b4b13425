// The program as pseudo-code beside its grid. The cursor in either lights its place in the other.

import * as vscode from "vscode";

import { Part } from "./parts";
import { type ListingLine, toRange } from "./protocol";
import { editorOf, type Target } from "./run";
import type { Server } from "./server";

/** A listing's scheme, language and extension. */
const LISTING = "gpx-listing";

/** A listing's address holds its program's. */
function listingOf(program: vscode.Uri): vscode.Uri {
  const path = `${program.path.replace(/\.[^./]*$/, "")}.${LISTING}`;
  return vscode.Uri.from({ scheme: LISTING, path, query: program.toString() });
}

function editorsOf(uri: string): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri);
}

export class Listings extends Part {
  /** The lines of each open listing, by its program's URI. */
  private readonly lines = new Map<string, ListingLine[]>();
  private readonly outdated = this.own(new vscode.EventEmitter<vscode.Uri>());
  private readonly light = this.own(
    vscode.window.createTextEditorDecorationType({
      backgroundColor: new vscode.ThemeColor("gpx.listingMatch"),
      rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    }),
  );

  constructor(private readonly server: Server) {
    super();
    const { languages, window, workspace } = vscode;
    this.own(
      workspace.registerTextDocumentContentProvider(LISTING, {
        onDidChange: this.outdated.event,
        provideTextDocumentContent: (uri) => this.textOf(uri.query),
      }),
    );
    this.own(
      languages.registerDefinitionProvider(
        { scheme: LISTING },
        {
          provideDefinition: ({ uri }, { line }) => {
            const start = this.lines.get(uri.query)?.[line]?.position;
            const range = start && toRange({ start, end: start });
            return range && new vscode.Location(vscode.Uri.parse(uri.query), range);
          },
        },
      ),
    );
    this.command("gpx.showListing", (target: Target) => this.show(target));
    this.own(
      server.onDidAnalyse((uri) => {
        this.outdated.fire(listingOf(uri));
      }),
    );
    this.own(
      workspace.onDidCloseTextDocument(({ uri }) => {
        if (uri.scheme === LISTING) this.lines.delete(uri.query);
      }),
    );
    const events = [
      window.onDidChangeTextEditorSelection,
      window.onDidChangeActiveTextEditor,
      window.onDidChangeVisibleTextEditors,
      workspace.onDidChangeTextDocument,
    ];
    this.on(events, () => {
      this.lightMatches();
    });
  }

  private async show(target: Target): Promise<void> {
    const editor = editorOf(target);
    if (!editor || !(await this.server.require())) return;
    const uri = listingOf(editor.document.uri);
    await vscode.window.showTextDocument(uri, {
      viewColumn: editorsOf(uri.toString())[0]?.viewColumn ?? vscode.ViewColumn.Beside,
      preserveFocus: true,
      preview: false,
    });
  }

  private async textOf(program: string): Promise<string> {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(program));
    const answer = await this.server.ask("gpx/listing", document, {});
    // Without an answer the old lines stay, until the next analysis asks again.
    const lines = answer?.lines ?? this.lines.get(program) ?? [];
    this.lines.set(program, lines);
    this.lightMatches();
    return lines.map(({ text }) => text).join("\n");
  }

  private lightMatches(): void {
    for (const editor of vscode.window.visibleTextEditors) editor.setDecorations(this.light, []);
    const active = vscode.window.activeTextEditor;
    const match = active && this.match(active.document.uri, active.selection.active);
    const [first] = match?.ranges ?? [];
    if (!match || !first) return;
    for (const editor of editorsOf(match.uri)) {
      editor.setDecorations(this.light, match.ranges);
      editor.revealRange(first, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }

  /** What stands for the same code in the other document. */
  private match(uri: vscode.Uri, at: vscode.Position): { uri: string; ranges: vscode.Range[] } {
    if (uri.scheme === LISTING) {
      const ranges = this.lines.get(uri.query)?.[at.line]?.ranges ?? [];
      return { uri: uri.query, ranges: ranges.map(toRange) };
    }
    const cell = new vscode.Range(at, at.translate(0, 1));
    const ranges = (this.lines.get(uri.toString()) ?? []).flatMap(({ text, ranges }, line) =>
      ranges.some((range) => toRange(range).contains(cell))
        ? [new vscode.Range(line, text.length - text.trimStart().length, line, text.length)]
        : [],
    );
    return { uri: listingOf(uri).toString(), ranges };
  }
}
