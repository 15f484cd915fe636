import { spawn } from "node:child_process";
import { on } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect } from "chai";
import { Session } from "../../dist/esm/cli/session.js";
import { writeFiles } from "../../spec/runner/project.js";
import { BIN, DI, project } from "./run.js";

const SERVICE = `${DI}
@component export class Service { declare database: string; open() { return this.database; } }`;
const TYPO = SERVICE.replaceAll("database", "databse");
const FILES = {
  "service.ts": SERVICE,
  "types.ts": `export type Url = string;`,
  "main.ts": `${DI}
    import { Service } from "./service.js";
    import type { Url } from "./types.js";
    @module class App { declare service: Service; get database(): Url { return null!; } }
    new App();`,
};

describe("a session", () => {
  let folder;
  let session;
  beforeEach(() => {
    folder = project(FILES);
    session = new Session(join(folder, "tsconfig.json"));
  });
  afterEach(() => session.close());

  const codes = () => session.report().findings.map(({ code }) => code);
  const edit = (files) =>
    session.edit(new Map(Object.entries(files).map(([name, text]) => [join(folder, name), text])));
  const save = (files) => {
    writeFiles(folder, files);
    expect(session.poll()).to.equal(true);
  };
  const sourceOf = (name) => session.wirings()[0].sources.find(({ path }) => path.endsWith(name));

  it("takes unsaved text, and parses only that again", () => {
    expect(codes()).to.deep.equal([]);
    const main = sourceOf("main.ts");
    edit({ "service.ts": TYPO });
    const [{ site, builders }] = session.report().findings;
    expect(TYPO.slice(site.start, site.end)).to.equal("databse");
    expect(FILES["main.ts"].slice(builders[0].start, builders[0].end)).to.equal("service");
    expect(sourceOf("main.ts")).to.equal(main);
    edit({ "types.ts": "export type Url = number;" });
    expect(codes()).to.deep.equal(["TYPE_MISMATCH"]);
    edit({});
    expect(codes()).to.deep.equal([]);
    expect(readFileSync(join(folder, "service.ts"), "utf8")).to.equal(SERVICE);
  });

  it("does nothing again while nothing changes", () => {
    const report = session.report();
    edit({ "service.ts": SERVICE });
    writeFiles(folder, FILES);
    expect(session.poll()).to.equal(false);
    expect(session.report()).to.equal(report);
  });

  it("survives each keystroke of a file, and ends where a fresh one does", () => {
    for (const [name, text] of Object.entries({ "main.ts": FILES["main.ts"], "service.ts": TYPO })) {
      for (let length = DI.length - 20; length <= text.length; length++) {
        edit({ [name]: text.slice(0, length) });
        session.report();
      }
    }
    expect(codes()).to.deep.equal(["MISSING"]);
  });

  it("keeps the last verdict on a half-typed file, and says that it is not judged", () => {
    edit({ "service.ts": TYPO });
    expect(codes()).to.deep.equal(["MISSING"]);
    edit({ "service.ts": `${TYPO} class {{` });
    expect(codes()).to.deep.equal(["MISSING"]);
    expect(session.report().unjudged[0].message).to.include("cannot be parsed");
  });

  it("notices files that come and go, a changed tsconfig.json, and a package that is installed", () => {
    expect(codes()).to.deep.equal([]);
    save({ "more.ts": `${DI} import { Pool } from "driver"; @module class More { declare pool: Pool; }` });
    expect(codes()).to.deep.equal(["UNRESOLVED"]);
    save({ "node_modules/driver/index.d.ts": "export declare class Pool { constructor(url: string); }" });
    expect(codes()).to.deep.equal(["NOT_A_COMPONENT"]);
    rmSync(join(folder, "service.ts"));
    save({});
    expect(codes()).to.have.members(["NOT_A_COMPONENT", "UNRESOLVED"]);
    save({ "tsconfig.json": `{ "files": ["more.ts"] }` });
    expect(codes()).to.deep.equal(["NOT_A_COMPONENT"]);
  });
});

describe("check --watch", () => {
  it("reports again on each save, and outlives a broken tsconfig.json", async () => {
    const folder = project(FILES);
    const config = readFileSync(join(folder, "tsconfig.json"), "utf8");
    const child = spawn(process.execPath, [BIN, "check", "--watch", "--json"], { cwd: folder });
    const [reports, complaints] = [child.stdout, child.stderr].map((input) =>
      on(createInterface({ input }), "line"),
    );
    const next = async (lines) => (await lines.next()).value[0];
    /** A save may be seen while it is half written. */
    const until = async (errors) => {
      while (JSON.parse(await next(reports)).errors !== errors);
    };
    try {
      expect(JSON.parse(await next(reports))).to.include({ errors: 0 });
      writeFiles(folder, { "service.ts": TYPO });
      await until(1);
      writeFiles(folder, { "tsconfig.json": "{ nonsense" });
      expect(await next(complaints)).to.include("refuses tsconfig.json");
      writeFiles(folder, { "service.ts": SERVICE, "tsconfig.json": config });
      await until(0);
    } finally {
      child.kill();
    }
  });
});
