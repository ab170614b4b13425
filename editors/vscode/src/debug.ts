// Starts gpx-dap, and makes F5 work without a launch.json.

import * as vscode from "vscode";

import { locate } from "./binaries";
import { activeProgram } from "./languages";
import { editorOf, type Target } from "./run";

/** Nothing if the document has no file for the adapter to read, and the user has been told. */
function configurationOf(
  document: vscode.TextDocument | undefined,
): vscode.DebugConfiguration | undefined {
  if (document?.uri.scheme !== "file") {
    void vscode.window.showErrorMessage(
      document ? "Save the program to a file before debugging it." : "Open the program to debug.",
    );
    return undefined;
  }
  const window = vscode.workspace.getConfiguration("gpx").get("debugWindow", true);
  // A known extension is left to the adapter, which also reads gpx.toml.
  const language = /\.txt$|[/\\][^./\\]*$/i.test(document.fileName)
    ? document.languageId
    : undefined;
  return {
    type: "gpx",
    request: "launch",
    name: "Debug this program",
    program: document.fileName,
    language,
    window,
  };
}

async function debugProgram(target: Target): Promise<void> {
  const document = editorOf(target)?.document;
  const configuration = configurationOf(document);
  if (!document || !configuration) return;
  const stops = vscode.debug.breakpoints.some(
    (point) =>
      point.enabled &&
      point instanceof vscode.SourceBreakpoint &&
      point.location.uri.fsPath === document.uri.fsPath,
  );
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(document.uri), {
    ...configuration,
    stopOnEntry: !stops,
  });
}

export function registerDebugger(context: vscode.ExtensionContext): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand("gpx.debug", debugProgram),
    vscode.debug.registerDebugConfigurationProvider("gpx", {
      resolveDebugConfiguration(_folder, given) {
        if (!locate("gpx-dap", context)) return undefined;
        const made = given.program ? given : configurationOf(activeProgram()?.document);
        return made && { ...made, ...given };
      },
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory("gpx", {
      createDebugAdapterDescriptor({ workspaceFolder }) {
        const adapter = locate("gpx-dap", context);
        return adapter
          ? new vscode.DebugAdapterExecutable(adapter, [], { cwd: workspaceFolder?.uri.fsPath })
          : undefined;
      },
    }),
  );
}
