// A base for the parts of the extension that own commands and listeners.

import * as vscode from "vscode";

export class Part implements vscode.Disposable {
  private readonly owned: vscode.Disposable[] = [];

  protected own<T extends vscode.Disposable>(resource: T): T {
    this.owned.push(resource);
    return resource;
  }

  /** Calls `handler` at each of the events. */
  protected on(events: vscode.Event<unknown>[], handler: () => unknown): void {
    for (const event of events) this.own(event(() => handler()));
  }

  protected command(name: string, handler: (argument: never) => unknown): void {
    this.own(vscode.commands.registerCommand(name, handler));
  }

  dispose(): void {
    for (const resource of this.owned.splice(0)) resource.dispose();
  }
}
