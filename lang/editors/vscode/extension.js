const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = (context) => {
  const server = {
    command: workspace.getConfiguration("thetis").get("path"),
    args: ["lsp"],
    // Windows looks for a program in the working folder first, so that must not be someone's project.
    options: { cwd: context.extensionPath },
  };
  client = new LanguageClient("thetis", "Thetis", server, { documentSelector: [{ language: "thetis" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
