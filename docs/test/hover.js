import { spawn } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";
import { ROOT } from "../../scripts/shell.js";
import { scratchFolder, writeFiles } from "../../spec/runner/project.js";
import { COMPILER_OPTIONS } from "../../spec/runner/types.js";

/** The Markdown that TypeScript's language server shows at one column of each line of a file. */
export async function hoverOver(lines, character) {
  const folder = scratchFolder();
  const text = lines.join("\n");
  writeFiles(folder, {
    "tsconfig.json": JSON.stringify({ compilerOptions: COMPILER_OPTIONS }),
    "main.ts": text,
  });
  const uri = pathToFileURL(join(folder, "main.ts")).href;

  const server = spawn(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), "--lsp", "--stdio"]);
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  connection.onRequest(() => null);
  connection.listen();
  try {
    await connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri: pathToFileURL(folder).href,
      capabilities: { textDocument: { hover: { contentFormat: ["markdown"] } } },
    });
    await connection.sendNotification("initialized", {});
    await connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "typescript", version: 1, text },
    });
    const hover = (line) =>
      connection.sendRequest("textDocument/hover", { textDocument: { uri }, position: { line, character } });
    return (await Promise.all([...lines.keys()].map(hover))).map((result) => result?.contents.value);
  } finally {
    connection.dispose();
    // The server exits when its input ends.
    server.stdin.end();
  }
}
