import { cpSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { execFileSync } from "node:child_process";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { writeFiles } from "../../spec/runner/project.js";
import { findingsIn, project, run } from "./run.js";

const TYPO = {
  "src/service.ts": `import { component } from "reactor-di";

@component
export class Service {
  declare databse: string;
}
`,
  "src/main.ts": `import { module } from "reactor-di";
import { Service } from "./service.js";

@module
class App {
  declare service: Service;
  database = "db";
}

new App();
`,
};

const REPORT = `src/service.ts:5:11: error MISSING: Nothing provides Service.databse.
  4 | export class Service {
> 5 |   declare databse: string;
    |           ^^^^^^^
  6 | }
  path: App.service -> Service.databse
  note: no databse on App; did you mean database?
  remedy: Rename it to database, if that is what you mean.

1 error, 0 warnings
`;

async function expectRefusal(folder, args, reason, bin) {
  const { status, stdout, stderr } = await run(folder, args, bin);
  expect({ status, stdout }).to.deep.equal({ status: 2, stdout: "" });
  expect(stderr)
    .to.match(reason)
    .and.not.match(/\n\s+at /);
}

describe("the command", () => {
  it("reports the place, a code frame, the path and a remedy", async () => {
    expect(await run(project(TYPO), ["check"])).to.deep.equal({ status: 1, stdout: REPORT, stderr: "" });
  });

  it("finds the project from a subfolder, by its folder, by its file and through references", async () => {
    const folder = project({
      ...TYPO,
      "all.json": `{ "files": [], "references": [{ "path": "." }, { "path": "./all.json" }] }`,
    });
    expect(await findingsIn(join(folder, "src"))).to.have.nested.property("[0].file", "service.ts");
    for (const args of [
      ["-p", "."],
      ["--project", "tsconfig.json"],
      ["-p", "all.json"],
    ])
      expect(await findingsIn(folder, ...args)).to.have.lengthOf(1);
  });

  const REFUSALS = [
    [[], /Name a command/],
    [["chek"], /no command "chek". Did you mean check\?/],
    [["check", "--jsno"], /Unknown option '--jsno'. Run "reactor-di --help"/],
    [["check", "-p"], /argument missing/],
    [["check", "src"], /Leave out "src"/],
    [["check", "--format", "json"], /pass --json/],
    [["check", "-p", "absent"], /absent does not exist/],
    [["graph", "--watch"], /no --watch, which is for check/],
    [["graph", "--json"], /--format json/],
    [["graph", "--format", "png"], /Name one of: mermaid, dot, json, html/],
    [["graph", "Ap"], /Did you mean App\?/],
  ];
  for (const [args, reason] of REFUSALS) {
    it(`exits with 2 on "${args.join(" ")}"`, () => expectRefusal(project(TYPO), args, reason));
  }

  it("exits with 2 on a project that it cannot read", async () => {
    const broken = (files) => project({ ...TYPO, ...files });
    await expectRefusal(broken({ "tsconfig.json": "{ nonsense" }), ["check"], /refuses tsconfig.json/);
    await expectRefusal(
      broken({ "tsconfig.json": `{ "extends": "./absent.json" }` }),
      ["check"],
      /absent.json/,
    );
    const referring = (path) => JSON.stringify({ files: [], references: [{ path }] });
    for (const configs of [
      { "tsconfig.json": referring(".") },
      { "tsconfig.json": referring("./other.json"), "other.json": referring(".") },
    ])
      await expectRefusal(
        broken(configs),
        ["check"],
        /tsconfig.json has no files, and its "references" lead to no/,
      );
    await expectRefusal(project({}), ["check"], /No inputs were found/);
    await expectRefusal(
      broken({ "src/bad.ts": "class {{" }),
      ["check"],
      /src\/bad.ts cannot be parsed.*\(1:/,
    );
    await expectRefusal(project({ "main.ts": "export {};" }), ["graph"], /no @module class/);
  });
});

describe("the command, from the packed tarball", () => {
  let folder;
  let bin;
  const link = (name, as = name) => {
    mkdirSync(dirname(join(folder, "node_modules", as)), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", as), "junction");
  };

  // It gets the dependencies that its manifest names and no others: no @babel/core, and at first no TypeScript.
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "reactor-di-command-"));
    cpSync(unpacked(), join(folder, "node_modules/reactor-di"), { recursive: true });
    const manifest = JSON.parse(readFileSync(join(unpacked(), "package.json"), "utf8"));
    for (const name of Object.keys(manifest.dependencies ?? {})) link(name);
    bin = join(folder, "node_modules/reactor-di", manifest.bin["reactor-di"]);
    writeFiles(folder, { ...TYPO, "tsconfig.json": `{ "compilerOptions": { "module": "nodenext" } }` });
  });
  afterEach(() => rmSync(folder, { recursive: true, force: true }));

  let store;
  function unpacked() {
    if (!store) {
      store = mkdtempSync(join(tmpdir(), "reactor-di-pack-"));
      const args = ["pack", "--ignore-scripts", "--silent", "--pack-destination", store];
      const name = execFileSync("npm", args, {
        cwd: ROOT,
        encoding: "utf8",
        shell: process.platform === "win32",
      });
      execFileSync("tar", ["-xzf", name.trim()], { cwd: store });
    }
    return join(store, "package");
  }
  after(() => store && rmSync(store, { recursive: true, force: true }));

  it("has --help and --version, without TypeScript", async () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    expect(readFileSync(bin, "utf8")).to.match(/^#!\/usr\/bin\/env node\n/);
    for (const command of [[], ["check"], ["graph"]]) {
      expect(await run(folder, [...command, "--version"], bin)).to.include({
        status: 0,
        stdout: `${version}\n`,
      });
      const { status, stdout } = await run(folder, [...command, "--help"], bin);
      expect(status).to.equal(0);
      expect(stdout).to.include(`Usage: reactor-di ${command[0] ?? "check"}`);
    }
  });

  it("checks and draws", async () => {
    link("typescript");
    expect(await run(folder, ["check"], bin)).to.deep.equal({ status: 1, stdout: REPORT, stderr: "" });
    for (const format of ["mermaid", "dot", "json", "html"]) {
      const { status, stdout } = await run(folder, ["graph", "App", "--format", format], bin);
      expect(status).to.equal(0);
      expect(stdout).to.include("Service");
    }
  });

  it("says how to get TypeScript 7, and takes it beside an older one", async () => {
    await expectRefusal(folder, ["check"], /none is installed. Run "npm install/, bin);
    writeFiles(folder, { "node_modules/typescript/package.json": `{ "version": "5.9.3" }` });
    await expectRefusal(folder, ["graph"], /typescript is at 5.9.3.*--prefix .reactor-di/, bin);
    writeFiles(folder, { ".reactor-di/package.json": "{}" });
    link("typescript", "../.reactor-di/node_modules/typescript");
    expect(await run(folder, ["check"], bin)).to.include({ status: 1, stdout: REPORT });
    rmSync(join(folder, ".reactor-di"), { recursive: true });
    link("typescript", "@typescript/native");
    expect(await run(folder, ["check"], bin)).to.include({ status: 1, stdout: REPORT });
  });

  it("exits with 2 where the project cannot import reactor-di, or has no tsconfig.json", async () => {
    link("typescript");
    renameSync(join(folder, "node_modules/reactor-di"), join(folder, "node_modules/moved"));
    const moved = bin.replace(join("node_modules", "reactor-di"), join("node_modules", "moved"));
    await expectRefusal(folder, ["check"], /cannot find reactor-di from src\/main.ts/, moved);
    rmSync(join(folder, "tsconfig.json"));
    await expectRefusal(folder, ["check"], /no tsconfig.json/, moved);
  });
});
