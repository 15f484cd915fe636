import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { ROOT } from "../../../scripts/shell.js";
import { writeFiles } from "../../../spec/runner/project.js";
import { project, run } from "../run.js";

const OXLINT = join(ROOT, "node_modules/oxlint/bin/oxlint");

const SERVICE = `import { component } from "reactor-di";
@component export class Service {
  /* 𠮷é */ declare database: string;
  open() { return this.database; }
}`;
const TYPO = SERVICE.replaceAll("database", "databse");

const FILES = {
  ".oxlintrc.json": JSON.stringify({
    jsPlugins: ["reactor-di/eslint"],
    categories: { correctness: "off" },
    rules: { "reactor-di/wiring": "error" },
  }),
  "service.ts": SERVICE,
  "main.ts": `import { module } from "reactor-di";
import { Service } from "./service.js";
@module class App { declare service: Service; database = ""; }
new App();`,
};

/** As much of an editor as a language server needs. */
class Editor {
  #server;
  #events = new EventEmitter();
  #count = 0;

  constructor(folder) {
    this.folder = folder;
    this.#server = spawn(process.execPath, [OXLINT, "--lsp"], {
      cwd: folder,
      stdio: ["pipe", "pipe", "ignore"],
    });
    let bytes = Buffer.alloc(0);
    this.#server.stdout.on("data", (chunk) => {
      bytes = Buffer.concat([bytes, chunk]);
      for (let head; (head = /^Content-Length: (\d+)\r\n\r\n/.exec(bytes.toString("latin1", 0, 40)));) {
        const end = head[0].length + Number(head[1]);
        if (bytes.length < end) return;
        const { id, method, params, result } = JSON.parse(bytes.toString("utf8", head[0].length, end));
        bytes = bytes.subarray(end);
        this.#events.emit(method ? `${method} ${params?.uri}` : `answer ${id}`, params ?? result);
      }
    });
  }

  tell(method, params, id) {
    const body = JSON.stringify({ jsonrpc: "2.0", id, method, params });
    this.#server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  async ask(method, params) {
    this.tell(method, params, ++this.#count);
    return (await once(this.#events, `answer ${this.#count}`))[0];
  }

  uriOf(name) {
    return pathToFileURL(join(this.folder, name)).href;
  }

  /** Opens a file or changes its text, and gives what the server then shows in it. */
  async type(name, text, isNew = false) {
    const textDocument = { uri: this.uriOf(name), version: ++this.#count };
    if (isNew)
      this.tell("textDocument/didOpen", {
        textDocument: { ...textDocument, languageId: "typescript", text },
      });
    else this.tell("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    return (await once(this.#events, `textDocument/publishDiagnostics ${textDocument.uri}`))[0].diagnostics;
  }

  async close() {
    this.#server.kill();
    await once(this.#server, "exit");
  }
}

function applied(text, edits) {
  const offsetOf = ({ line, character }) =>
    text.split("\n", line).reduce((sum, each) => sum + each.length + 1, character);
  return edits.reduceRight(
    (result, { range, newText }) =>
      result.slice(0, offsetOf(range.start)) + newText + result.slice(offsetOf(range.end)),
    text,
  );
}

describe("reactor-di/eslint, in oxlint --lsp,", () => {
  let editor;
  beforeEach(async () => {
    editor = new Editor(project(FILES));
    const uri = editor.uriOf("");
    await editor.ask("initialize", {
      rootUri: uri,
      workspaceFolders: [{ uri, name: "app" }],
      capabilities: {},
    });
    editor.tell("initialized", {});
  });
  afterEach(() => editor.close());

  it("shows a typo in unsaved text at its range, and no longer once its fix is applied", async () => {
    expect(await editor.type("service.ts", SERVICE, true)).to.deep.equal([]);
    const diagnostics = await editor.type("service.ts", TYPO);
    const range = { start: { line: 2, character: 20 }, end: { line: 2, character: 27 } };
    expect(diagnostics).to.have.lengthOf(1);
    expect(diagnostics[0]).to.deep.include({ range, severity: 1 });
    expect(diagnostics[0].message).to.include("MISSING: Nothing provides Service.databse.");

    const uri = editor.uriOf("service.ts");
    const actions = await editor.ask("textDocument/codeAction", {
      textDocument: { uri },
      range,
      context: { diagnostics },
    });
    const { edit } = actions.find(({ title }) => title === "Rename databse to database");
    const mended = applied(TYPO, edit.changes[uri]);
    expect(mended).to.equal(SERVICE);
    await editor.type("service.ts", `${TYPO} class {{`);
    expect(await editor.type("service.ts", mended)).to.deep.equal([]);
  });

  it("shows it on the provider too, whether that file is edited or the other is saved", async () => {
    const range = { start: { line: 2, character: 28 }, end: { line: 2, character: 35 } };
    const rangesIn = async (...change) => (await editor.type("main.ts", ...change)).map((each) => each.range);
    expect(await rangesIn(FILES["main.ts"].replace("database", "db"), true)).to.deep.equal([range]);
    expect(await rangesIn(FILES["main.ts"])).to.deep.equal([]);
    writeFiles(editor.folder, { "service.ts": TYPO });
    expect(await rangesIn(FILES["main.ts"])).to.deep.equal([range]);
  });
});

describe("reactor-di/eslint, in oxlint,", () => {
  const lint = async (files) => {
    const { stdout } = await run(project({ ...FILES, ...files }), ["--format", "json", "service.ts"], OXLINT);
    return JSON.parse(stdout).diagnostics.map(({ message }) => message);
  };

  it("says why it cannot check a file", async () => {
    expect(String(await lint({ "tsconfig.json": "{ nonsense" }))).to.include("refuses tsconfig.json");
    expect(String(await lint({ "tsconfig.json": `{ "files": ["other.ts"] }`, "other.ts": "" }))).to.include(
      "no tsconfig.json includes it",
    );
  });

  it("takes the project from its settings", async () => {
    const config = {
      ...JSON.parse(FILES[".oxlintrc.json"]),
      settings: { "reactor-di": { project: "all.json" } },
    };
    const files = {
      ".oxlintrc.json": JSON.stringify(config),
      "tsconfig.json": "{ nonsense",
      "all.json": "{}",
      "service.ts": TYPO,
    };
    expect(String(await lint(files))).to.include("Nothing provides Service.databse");
  });
});
