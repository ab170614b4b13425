// The cursor's cell and heading in the status bar.

import * as vscode from "vscode";

import type { Cursor } from "./cursor";
import { activeProgram, isGrid } from "./languages";
import { Part } from "./parts";
import { plain } from "./protocol";
import type { Server } from "./server";
import type { Typing } from "./typing";

export class Status extends Part {
  private readonly item = this.own(
    vscode.window.createStatusBarItem("gpx.cell", vscode.StatusBarAlignment.Right, 102),
  );
  private asked = 0;

  constructor(
    private readonly server: Server,
    private readonly cursor: Cursor,
    private readonly typing: Typing,
  ) {
    super();
    this.item.name = "gpx cell and heading";
    this.item.command = "gpx.toggleTyping";
    this.on([cursor.onDidChange, server.onDidAnalyse], () => this.update());
  }

  private async update(): Promise<void> {
    const turn = ++this.asked;
    const editor = activeProgram();
    if (!editor || !isGrid(editor.document)) {
      this.item.hide();
      return;
    }
    const { isOn } = this.typing;
    const at = this.cursor.position(editor);
    const cell = await this.server.ask("gpx/cell", editor.document, { position: plain(at) });
    if (turn !== this.asked) return;
    if (!cell) {
      this.item.hide();
      return;
    }
    const { arrow, heading } =
      (isOn ? this.typing.lastTyped(editor.document, at) : undefined) ?? cell;
    const paths = cell.arrows.length > 1 ? cell.arrows : `${arrow} ${heading}`;
    const untraced = cell.reachable ? "path unknown" : "no path";
    this.item.text = isOn
      ? `$(edit) ${cell.x},${cell.y} typing ${arrow} ${heading}`
      : `${cell.x},${cell.y} ${cell.arrows ? paths : untraced}`;
    this.item.tooltip = `The cell's X,Y and heading. Click to turn directional typing ${isOn ? "off" : "on"}.`;
    this.item.backgroundColor = isOn
      ? new vscode.ThemeColor("statusBarItem.warningBackground")
      : undefined;
    this.item.show();
  }
}
