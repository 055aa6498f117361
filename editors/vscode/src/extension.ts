// Starts `ubasic lsp` for the scripts that are open.

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("ubasic.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("ubasic.path") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const stopping = client;
  client = undefined;
  // One that has never started cannot be stopped.
  await stopping?.dispose().catch(() => {});
}

async function restart(): Promise<void> {
  await deactivate();
  const command = workspace.getConfiguration("ubasic").get<string>("path") || "ubasic";
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "ubasic" }));
  client = new LanguageClient("ubasic", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    void window.showErrorMessage(`Cannot start "${command} lsp". Install the ubasic command, or set ubasic.path.`);
  }
}
