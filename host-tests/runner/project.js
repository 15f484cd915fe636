import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { HOSTS, nodeBinary } from "./nodes.js";
import { PATH, start, succeed } from "./processes.js";
import { outsideFolder, tarball } from "./tarball.js";

/** What `examples/quick-start` and `host-tests/sources/main.ts` print. */
export const QUICK_START = "Connected to localhost:5432";
export const GREETING = "Hello from localhost:5432, ticket 1 and 1";

/** What `legacy.ts` and `standard.ts` of `host-tests/extras` print. */
export const FOREIGN = "HELLO, USER; field name; class User";

/** An edit that both plugins refuse, and the start of what they say. */
export const MISTAKE = ["src/greeter.ts", `@lawOfDemeter("_config")`, "@lawOfDemeter(String())"];
export const DIAGNOSTIC = "reactor-di INVALID_ARGUMENTS at 3:15";

/** An edit that makes the program throw, and the line of the stack trace that must then show. */
export const THROWING = ["src/app.ts", "return ++this.#tickets;", `throw new Error("sold out");`];
export const THROWN_AT = /at .*app\.ts:14:/;

/** These are programs of their own, and not scripts for Node. */
const NATIVE = new Set(["bun", "deno"]);

/** A copy of a folder of `host-tests/projects`, outside the checkout. */
export class Project {
  constructor(name) {
    this.folder = outsideFolder(name);
    cpSync(join(HOSTS, "projects", name), this.folder, { recursive: true });
    cpSync(join(HOSTS, "sources"), this.path("src"), { recursive: true });
    cpSync(join(ROOT, "examples/quick-start/main.ts"), this.path("src/quick-start.ts"));
  }

  /** Installs the locked dependencies, and these packages. */
  async install(packages, env) {
    const flags = ["--include=dev", "--prefer-offline", "--no-audit", "--no-fund"];
    await succeed("npm", ["install", ...flags, ...packages], { cwd: this.folder, env });
  }

  /** Copies a file or folder of `host-tests/extras` into a folder of the project. */
  add(name, folder) {
    cpSync(join(HOSTS, "extras", name), this.path(join(folder, name)), { recursive: true });
  }

  path(name) {
    return join(this.folder, name);
  }

  has(name) {
    return existsSync(this.path(name));
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  write(name, text) {
    writeFileSync(this.path(name), text);
  }

  /** Runs `action` while an edit is in place. */
  async whileEdited([name, from, to], action) {
    const text = this.read(name);
    const edited = text.replace(from, to);
    expect(edited, `${name}, after the edit`).to.not.equal(text);
    this.write(name, edited);
    try {
      return await action();
    } finally {
      this.write(name, text);
    }
  }

  remove() {
    if (!process.env.KEEP_PROJECTS) rmSync(this.folder, { recursive: true, force: true });
  }

  /**
   * Starts a line such as `vite build` or `node main.js`, or a list of words that may hold spaces.
   * `node` is a version of Node in `host-tests/package.json`, and `cwd` a folder of the project.
   */
  start(line, options) {
    return start(...this.#command(line, options));
  }

  /** Runs a line that must succeed, and gives its stdout. */
  run(line, options) {
    return succeed(...this.#command(line, options));
  }

  /** Runs a line that must fail, and gives all that it prints. */
  async fail(line, options) {
    const { status, output } = await this.start(line, options).ended;
    expect(status, output).to.not.equal(0);
    return output;
  }

  #command(line, { node = 20, cwd = ".", env } = {}) {
    const [tool, ...args] = Array.isArray(line) ? line : line.split(" ");
    if (NATIVE.has(tool)) return [this.path(`node_modules/.bin/${tool}`), args, { cwd: this.path(cwd), env }];
    const binary = nodeBinary(node);
    return [
      binary,
      tool === "node" ? args : [this.path(`node_modules/.bin/${tool}`), ...args],
      {
        cwd: this.path(cwd),
        env: {
          PATH: `${dirname(binary)}:${PATH}`,
          NODE_OPTIONS: `--require ${JSON.stringify(join(HOSTS, "runner/loopback-only.cjs"))}`,
          ...env,
        },
      },
    ];
  }
}

/** For a `describe`: gives a function that returns the project, with the tarball installed. */
export function useProject(name) {
  let project;
  before(`install ${name}`, async () => {
    project = new Project(name);
    await project.install([(await tarball()).path]);
  });
  after(() => project?.remove());
  return () => project;
}
