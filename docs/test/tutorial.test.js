import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { blocksOf, firstBlockOf, read } from "./pages.js";

/** The port in the text. The test takes a free one in its place. */
const SHOWN_ADDRESS = "http://127.0.0.1:3000";

/** A reader who follows a page in an empty folder, outside the checkout and its packages. */
class Reader {
  folder = mkdtempSync(join(tmpdir(), "reactor-di-tutorial-"));
  // `npx` must find what the page has installed, and download nothing.
  #options = {
    cwd: this.folder,
    env: { ...process.env, PORT: "0", npm_config_offline: "true", NO_COLOR: "1", FORCE_COLOR: undefined },
  };
  #server;

  /** Saves a file, or types the commands of a block. In a `console` block, each is followed by its output. */
  async follow({ language, code, file }) {
    if (file) return writeFileSync(join(this.folder, file), code);
    if (language === "sh") {
      for (const command of code.trim().split("\n")) {
        const { status, output } = this.#run(command);
        expect(status, `${command}\n${output}`).to.equal(0);
      }
      return;
    }
    expect(language).to.equal("console");
    for (const step of code.split(/^\$ /m).filter(Boolean)) {
      const [, command, shown] = /^(.*)\n([^]*)/.exec(step);
      expect(await this.#outputOf(command, shown), command).to.equal(shown);
    }
  }

  #outputOf(command, shown) {
    if (command === "^C") return this.#interruptServer();
    if (command.startsWith("curl ")) return this.#curl(command);
    return shown.includes(SHOWN_ADDRESS) ? this.#startServer(command) : this.#run(command).output;
  }

  #run(command) {
    if (command.startsWith("npm install ")) return this.#install(command.split(" ").slice(2));
    const { status, stdout, stderr } = spawnSync(command, {
      ...this.#options,
      shell: true,
      encoding: "utf8",
    });
    return { status, output: stdout + stderr };
  }

  /** Links the checkout's copy of each package, so that the test needs no registry. */
  #install(words) {
    for (const word of words.filter((name) => !name.startsWith("-"))) {
      const name = word.endsWith(".tgz") ? "reactor-di" : word;
      const source = name === "reactor-di" ? "." : join("node_modules", name);
      const { bin = {} } = JSON.parse(read(join(source, "package.json")));
      const links = Object.entries(bin).map(([command, script]) => [`.bin/${command}`, join(source, script)]);
      for (const [link, target] of [[name, source], ...links]) {
        const path = join(this.folder, "node_modules", link);
        mkdirSync(dirname(path), { recursive: true });
        if (link === name) symlinkSync(join(ROOT, target), path);
        else writeFileSync(path, `#!/bin/sh\nexec node "${join(ROOT, target)}" "$@"\n`, { mode: 0o755 });
      }
    }
    return { status: 0, output: "" };
  }

  async #startServer(command) {
    const child = spawn(`exec ${command}`, { ...this.#options, shell: true });
    const server = (this.#server = { child, output: "", closed: once(child, "close") });
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (server.output += text));
    await Promise.race([once(child.stdout, "data"), server.closed]);
    const { output } = server;
    server.output = "";
    server.address = /http:\/\/127\.0\.0\.1:\d+/.exec(output)?.[0];
    return output.replace(server.address, SHOWN_ADDRESS);
  }

  async #interruptServer() {
    this.#server.child.kill("SIGINT");
    const [status] = await this.#server.closed;
    expect(status, this.#server.output).to.equal(0);
    return this.#server.output;
  }

  /** Sends what curl would send, since a machine may lack it. */
  async #curl(command) {
    const { values, positionals } = parseArgs({
      args: command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', "")),
      options: { header: { type: "string", short: "H" }, data: { type: "string", short: "d" } },
      allowPositionals: true,
    });
    const { origin, pathname } = new URL(positionals[1]);
    expect(origin).to.equal(SHOWN_ADDRESS);
    const headers = [["content-type", "application/x-www-form-urlencoded"], values.header.split(": ")];
    const response = await fetch(this.#server.address + pathname, {
      method: "POST",
      headers,
      body: values.data,
    });
    return response.text();
  }

  leave() {
    this.#server?.child.kill("SIGKILL");
    rmSync(this.folder, { recursive: true, force: true });
  }
}

describe("a reader", () => {
  let reader;
  beforeEach(() => (reader = new Reader()));
  afterEach(() => reader.leave());

  it("runs the README's program with its commands", async () => {
    await reader.follow({ ...firstBlockOf("README.md", "ts"), file: "main.ts" });
    await reader.follow(blocksOf("README.md").find(({ code }) => code.startsWith("npm install")));
  });

  it("builds the tutorial's server, and sees the output that the page shows", async function () {
    this.timeout(300_000);
    const blocks = blocksOf("docs/tutorial.md");
    expect(blocks).to.not.have.lengthOf(0);
    for (const block of blocks) {
      // The files are complete whenever the page runs something.
      if (block.language === "console") await reader.follow({ language: "sh", code: "npx tsc" });
      await reader.follow(block);
    }
  });
});
