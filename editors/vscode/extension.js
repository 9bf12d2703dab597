// Starts `ffddmc lsp` for grammars and suites, and again when a setting changes.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const languages = ["ffddm", "tdl", "ffddm-suite", "nltk", "pc-patr", "lcgr"];

let client;

async function start() {
  const settings = vscode.workspace.getConfiguration("ffddm");
  const command = settings.get("program");
  client = new LanguageClient("ffddm", "ffddm", { command, args: ["lsp"] }, {
    documentSelector: languages.flatMap(
      (language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
    initializationOptions: { grammars: settings.get("grammars") },
  });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `'${command} lsp' did not start. Install ffddm, or put its path in 'ffddm.program'.`);
  }
}

async function deactivate() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

function activate(context) {
  context.subscriptions.push(vscode.workspace.onDidChangeConfiguration(async (change) => {
    if (change.affectsConfiguration("ffddm")) {
      await deactivate();
      await start();
    }
  }));
  return start();
}

module.exports = { activate, deactivate };
