// The server's additions to the protocol, as docs/language-server.md describes them.

import * as vscode from "vscode";
import type { Position, Range, TextEdit, WorkspaceEdit } from "vscode-languageclient/node";

export interface CellInfo {
  x: number;
  y: number;
  heading: string;
  arrow: string;
  arrows: string;
  reachable: boolean;
}

export interface Typed {
  edits: TextEdit[];
  position: Position;
  heading: string;
  arrow: string;
}

/** The notification `gpx/run`. The panel's page reads the rest of `run`. */
export interface RunInPanel {
  run: { name: string; path: string | null };
  tape: unknown;
  open: boolean;
}

export interface ListingLine {
  text: string;
  ranges: Range[];
  position?: Position;
}

interface Completion {
  label: string;
  detail: string;
  data: { text: string };
}

export type TypingMethod = "gpx/type" | "gpx/erase" | "gpx/paste";
export type LineChange = "insertRow" | "insertColumn" | "deleteRow" | "deleteColumn";
export type Change = { kind: LineChange } | { kind: "moveBlock" | "pointJump"; to: Position };

/** Each request's parameters besides the document, and its result. */
export type Requests = {
  "gpx/cell": [{ position: Position }, CellInfo];
  "gpx/paths": [{ range: Range }, { position: Position; arrow: string }[]];
  "gpx/refactor": [{ range: Range } & Change, WorkspaceEdit];
  "gpx/listing": [object, { lines: ListingLine[] }];
  "textDocument/completion": [{ position: Position }, Completion[] | { items: Completion[] }];
  "textDocument/formatting": [{ options: { tabSize: number; insertSpaces: boolean } }, TextEdit[]];
} & Record<TypingMethod, [{ position: Position; heading?: string; text: string }, Typed]>;

/** VS Code's own positions are classes, and ranges turn into arrays in JSON. */
export function plain({ line, character }: Position): Position {
  return { line, character };
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
