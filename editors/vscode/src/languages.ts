// Which documents are ours.

import * as vscode from "vscode";

const GRIDS = ["gammaplex", "omegaplex", "gemooy", "gamelang"];
export const LANGUAGES = [...GRIDS, "grawlix", "brainfuck"];

export function isProgram(document: vscode.TextDocument): boolean {
  return LANGUAGES.includes(document.languageId) && !isTrack(document);
}

export function isGrid(document: vscode.TextDocument): boolean {
  return GRIDS.includes(document.languageId);
}

export function activeProgram(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor && isProgram(editor.document) ? editor : undefined;
}

/** `.gpx` is also the GPS Exchange Format. This must be known with no server running. */
function isTrack(document: vscode.TextDocument): boolean {
  const head = document.getText(
    new vscode.Range(new vscode.Position(0, 0), document.positionAt(4096)),
  );
  return (
    document.languageId === "gammaplex" &&
    /^\s*(<(\?xml|gpx|!DOCTYPE)[\s>]|<!--[^]*-->[^]*<gpx)/.test(head)
  );
}

export function leaveTracksToXml(): vscode.Disposable {
  const handOver = (document: vscode.TextDocument): void => {
    if (isTrack(document)) void vscode.languages.setTextDocumentLanguage(document, "xml");
  };
  vscode.workspace.textDocuments.forEach(handOver);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(handOver),
    vscode.workspace.onDidSaveTextDocument(handOver),
  );
}
