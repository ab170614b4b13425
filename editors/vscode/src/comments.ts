// Where a document's comments are, as the server's semantic tokens tell.

import * as vscode from "vscode";

/** Each comment on these lines. Words that are one space apart make one comment. */
export async function commentsOn(
  { uri }: vscode.TextDocument,
  lines: vscode.Range,
): Promise<vscode.Range[]> {
  const ask = <T>(what: string): Thenable<T | undefined> =>
    vscode.commands.executeCommand(`vscode.provideDocumentRange${what}`, uri, lines);
  const [legend, tokens] = await Promise.all([
    ask<vscode.SemanticTokensLegend>("SemanticTokensLegend"),
    ask<vscode.SemanticTokens>("SemanticTokens"),
  ]);
  const comments: vscode.Range[] = [];
  let at = new vscode.Position(0, 0);
  for (let index = 0; tokens && index < tokens.data.length; index += 5) {
    const [down = 0, right = 0, length = 0, type = 0] = tokens.data.subarray(index, index + 4);
    at = new vscode.Position(at.line + down, down ? right : at.character + right);
    if (legend?.tokenTypes[type] !== "comment") continue;
    const continues = comments.at(-1)?.end.translate(0, 1).isEqual(at);
    const start = (continues ? comments.pop()?.start : undefined) ?? at;
    comments.push(new vscode.Range(start, at.translate(0, length)));
  }
  return comments;
}
