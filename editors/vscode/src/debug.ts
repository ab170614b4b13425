// Starts gpx-dap, and makes F5 work without a launch.json.

import * as path from "node:path";

import * as vscode from "vscode";

import { locate } from "./binaries";
import { activeProgram, isProgram } from "./languages";
import { editorOf, type Target } from "./run";
import type { Server } from "./server";
import { viewerChoice } from "./webview";

interface Manifest {
  contributes: { languages: { id: string; extensions: string[] }[] };
}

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
  return {
    type: "gpx",
    request: "launch",
    name: "Debug this program",
    program: document.fileName,
    window: vscode.workspace.getConfiguration("gpx").get("debugWindow", true),
  };
}

/**
 * The language mode of a file's buffer, where the user chose it. One that follows from the
 * extension is left to the adapter, which also reads gpx.toml.
 */
function chosenLanguage(file: string, { contributes }: Manifest): string | undefined {
  const { fsPath } = vscode.Uri.file(file);
  const buffer = vscode.workspace.textDocuments.find(
    (document) => document.uri.scheme === "file" && document.fileName === fsPath,
  );
  const extension = path.extname(file).toLowerCase();
  const usual = contributes.languages.find(({ extensions }) => extensions.includes(extension));
  return buffer && isProgram(buffer) && buffer.languageId !== usual?.id
    ? buffer.languageId
    : undefined;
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

export function registerDebugger(
  context: vscode.ExtensionContext,
  server: Server,
): vscode.Disposable {
  const { commands, debug } = vscode;
  return vscode.Disposable.from(
    commands.registerCommand("gpx.debug", debugProgram),
    // VS Code has these two only as buttons.
    ...["stepBack", "reverseContinue"].map((name) =>
      commands.registerCommand(`gpx.${name}`, () =>
        commands.executeCommand(`workbench.action.debug.${name}`),
      ),
    ),
    debug.registerDebugConfigurationProvider("gpx", {
      resolveDebugConfiguration(_folder, given) {
        if (!locate("gpx-dap", context)) return undefined;
        const made = given.program ? given : configurationOf(activeProgram()?.document);
        return made && { viewer: viewerChoice(), ...made, ...given };
      },
      resolveDebugConfigurationWithSubstitutedVariables(folder, given) {
        const parts = [folder?.uri.fsPath, given.cwd, given.program];
        const file = path.resolve(...parts.filter((part) => typeof part === "string"));
        const language = chosenLanguage(file, context.extension.packageJSON as Manifest);
        return { language, ...given };
      },
    }),
    debug.registerDebugAdapterDescriptorFactory("gpx", {
      createDebugAdapterDescriptor({ workspaceFolder, configuration }) {
        // The session opens a window of its own, in place of the one that a Run opened.
        if (configuration.window !== false) void server.closeViewer();
        const adapter = locate("gpx-dap", context);
        return adapter
          ? new vscode.DebugAdapterExecutable(adapter, [], { cwd: workspaceFolder?.uri.fsPath })
          : undefined;
      },
    }),
  );
}
