// Which documents are ours.

import * as vscode from "vscode";

export const GRIDS = ["gammaplex", "omegaplex", "gemooy", "gamelang"];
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

/** `.bf` is also Befunge's extension. This is `gpx_vm::is_befunge`, which explains the signs. */
function isBefunge(document: vscode.TextDocument): boolean {
  if (document.languageId !== "brainfuck" || !/\.bf$/i.test(document.uri.path)) return false;
  const text = document.getText();
  return (
    !/[-+<>.,[\]]\s*\]|(\+\+\+|---)\s*\./.test(text) &&
    /(?<![A-Za-z])[v^@_|](?![A-Za-z])/.test(text)
  );
}

/** Hands files that only share an extension with ours to their own language. */
export function leaveOtherFormats(): vscode.Disposable {
  const { languages, workspace } = vscode;
  // Befunge is a guess, which the user may overrule by choosing the language.
  const guessed = new WeakSet<vscode.TextDocument>();
  const leaveTrack = async (document: vscode.TextDocument): Promise<void> => {
    if (isTrack(document)) await languages.setTextDocumentLanguage(document, "xml");
  };
  const leave = async (document: vscode.TextDocument): Promise<void> => {
    await leaveTrack(document);
    if (guessed.has(document) || !isBefunge(document)) return;
    guessed.add(document);
    const befunge = (await languages.getLanguages()).find((id) => id.startsWith("befunge"));
    await languages.setTextDocumentLanguage(document, befunge ?? "plaintext");
  };
  for (const document of workspace.textDocuments) void leave(document);
  return vscode.Disposable.from(
    workspace.onDidOpenTextDocument(leave),
    workspace.onDidSaveTextDocument(leaveTrack),
  );
}
