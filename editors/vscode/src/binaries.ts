// Finds gpx's commands, and says what to do when they cannot be started.

import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

import * as vscode from "vscode";

type Binary = "gpx-lsp" | "gpx-dap";

function isFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

function chosenServer(): string {
  const chosen = vscode.workspace.getConfiguration("gpx").get("serverPath", "").trim();
  return chosen.replace(/^~(?=[/\\])/, () => os.homedir());
}

/** The binary's path; or nothing, and the user has been told why. */
export function locate(name: Binary, context: vscode.ExtensionContext): string | undefined {
  if (!vscode.workspace.isTrusted) {
    void explain(
      "gpx starts no program in an untrusted workspace.",
      "Manage Trust",
      "workbench.trust.manage",
    );
    return undefined;
  }
  const suffix = process.platform === "win32" ? ".exe" : "";
  const chosen = chosenServer();
  const folders = [
    context.asAbsolutePath("bin"),
    // A relative entry would run whatever lies in the current folder.
    ...(process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder)),
    path.join(process.env.CARGO_HOME ?? path.join(os.homedir(), ".cargo"), "bin"),
  ];
  let candidates = folders.map((folder) => path.join(folder, name + suffix));
  if (chosen) {
    const server = path.resolve(
      vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? os.homedir(),
      chosen,
    );
    candidates =
      name === "gpx-lsp"
        ? [server, server + suffix]
        : [path.join(path.dirname(server), name + suffix), ...candidates];
  }
  const found = candidates.find(isFile);
  if (!found) {
    const message = chosen
      ? `${name} was not found where the setting gpx.serverPath points. Correct the setting, or clear it to search PATH.`
      : `${name} was not found. Install gpx's commands as its README says, or set gpx.serverPath.`;
    void explain(message, "Open Settings", "workbench.action.openSettings", "gpx.serverPath");
  }
  return found;
}

async function explain(
  message: string,
  button: string,
  command: string,
  ...rest: string[]
): Promise<void> {
  if (await vscode.window.showErrorMessage(message, button)) {
    await vscode.commands.executeCommand(command, ...rest);
  }
}
