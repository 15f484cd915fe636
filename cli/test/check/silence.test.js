import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../../scripts/shell.js";
import { readFixtures } from "../../../spec/runner/fixtures.js";
import { readFiles } from "../../../spec/runner/project.js";
import { COMPILER_OPTIONS } from "../../../spec/runner/types.js";
import { DI, expectMarked, findingsIn, project, run } from "../run.js";

const SILENCE = { status: 0, stdout: "", stderr: "" };

/** One folder in which each of some programs is a project of its own, so that one run checks all. */
function solutionOf(programs) {
  const references = programs.map(({ name }) => ({ path: name }));
  const files = { "tsconfig.json": JSON.stringify({ files: [], references }) };
  for (const { name, files: own } of programs) {
    for (const [file, text] of Object.entries(own)) files[`${name}/${file}`] = text;
    const compilerOptions = { ...COMPILER_OPTIONS, allowJs: true };
    const include = ["**/*.ts", "**/*.tsx", "**/*.mts", "**/*.cts", "input.js"];
    files[`${name}/tsconfig.json`] = JSON.stringify({ compilerOptions, include });
  }
  return project(files);
}

describe("check, over the checkout", () => {
  it("is silent on every sound fixture, and not on the others", async function () {
    this.timeout(600_000);
    const fixtures = readFixtures().filter(({ isError }) => !isError);
    const findings = await findingsIn(solutionOf(fixtures));
    const isSound = ({ file }) => fixtures.some(({ name, sound }) => sound && file.startsWith(`${name}/`));
    expect(
      findings.filter(isSound).map(({ file, line, message }) => `${file}:${line} ${message}`),
    ).to.deep.equal([]);
    expect(findings.map(({ code }) => code)).to.include.members(["MISSING", "CYCLE", "NOT_A_CLASS"]);
  });

  const EXAMPLES = join(ROOT, "examples");
  const examples = readdirSync(EXAMPLES).filter((name) => name !== "test");
  // One that has dependencies is checked by its own test, which installs them.
  const hasDependencies = (name) => existsSync(join(EXAMPLES, name, "package.json"));

  it("is silent on every example, and sees its modules", async () => {
    const folder = solutionOf(
      examples
        .filter((name) => !hasDependencies(name))
        .map((name) => ({ name, files: readFiles(join(EXAMPLES, name)) })),
    );
    expect(await run(folder, ["check"])).to.deep.equal(SILENCE);
    expect((await run(folder, ["graph"])).stdout).to.include("DatabaseService");
  });
});

describe("check raises no false alarm about", () => {
  it("values that are given or assigned", async () => {
    await expectMarked({
      "types.ts": `export interface Request { url: string }
        export interface Timed { clock: Date }`,
      "modules.ts": `${DI}
        import type { Request } from "./types.js";
        class Base { constructor() { (this as any).early = 1; } }
        @component export class Service extends Base {
          declare request: Request;
          declare early: number;
          declare late: string;
          declare clock: Date;
          declare merged: string;
          declare extra: string;
        }
        @module export class App { declare port: number; declare host: string; declare key: string; }
        export interface App { merged: string }
        @module export class Scope { declare request: Request; declare service: Service; }
        @module export class Spread { declare a: string; constructor(options: object) { Object.assign(this, options); } }
        @module export class Loose { declare b: string; }`,
      "main.ts": `${DI}
        import { App, Loose, Scope, Spread } from "./modules.js";
        import type { Timed } from "./types.js";
        const app = new App();
        app.host = "";
        Object.assign(app, { key: "" });
        (app as any).extra = "";
        create(App, { port: 80 });
        const scope = createScope(app, Scope, { request: { url: "" } });
        scope.service.late = "";
        export const start = (timed: Timed) => (timed.clock = new Date());
        new Spread({});
        create(Loose, JSON.parse("{}"));`,
    });
  });

  it("a test that leaves out what it does not read", async () => {
    await expectMarked({
      "main.ts": `${DI}
        @module export class App { declare port: number; }
        @module export class Visit { declare user: string; }
        createScope(create(App, { port: 80 }), Visit, { user: "" });`,
      "main.test.ts": `${DI}
        import { App, Visit } from "./main.js";
        class TestApp extends App {}
        createScope(new TestApp(), Visit);`,
    });
  });

  it("a member that only override gives", async () => {
    await expectMarked({
      "app.ts": `${DI}
        @module export class App { declare host: string; }`,
      "main.ts": `${DI}
        import { App } from "./app.js";
        override(new App(), { host: "" });`,
    });
  });

  it("owners that cannot be known", async () => {
    await expectMarked({
      "modules.ts": `${DI}
        @component class Handler { declare db: string; }
        @module export class ByObject { declare handler: Handler; }
        @module export class ByWrapper { declare handler: Handler; declare user: string; }
        @module export class BySubclass { declare handler: Handler; }
        @module export class Nested { declare handler: Handler; }
        @module export abstract class Base {}
        @module export class App extends Base { db = ""; declare nested: Nested; }
        @module export class Bare extends Base {}`,
      "main.ts": `${DI}
        import { App, Bare, Base, ByObject, BySubclass, ByWrapper, Nested } from "./modules.js";
        const app = new App();
        new Bare();
        createScope({ db: "" }, ByObject);
        const scoped = <M extends object>(Module: new () => M) => createScope(app, Module);
        scoped(ByWrapper);
        export const open = (parent: Base) => createScope(parent, BySubclass);
        // As a test does that reads only a part.
        new Nested();
        new ByWrapper();`,
    });
  });

  it("classes of a compiled library", async () => {
    await expectMarked({
      "library.d.ts": `export declare class Client { private config; constructor(config: object); }
        export declare class Forwarding {}
        export declare class Platform { clock: Date }`,
      "plain.ts": `import { Platform } from "./library.js";
        export class Plain extends Platform { declare clock: Date; }`,
      "main.ts": `${DI}
        import { Client, Forwarding, Platform } from "./library.js";
        // @ts-expect-error
        import { Uninstalled } from "uninstalled";
        @component class Heir extends Forwarding { declare _host: string; }
        import { Plain } from "./plain.js";
        @component class User { declare hidden: string; }
        @module class App { declare client: Client; declare heir: Heir; declare plain: Plain; declare gone: Uninstalled; } // warning UNRESOLVED
        @module class Extended extends Platform { declare user: User; }
        new App(); new Extended();`,
    });
  });

  it("bases and values that have more than their types say", async () => {
    await expectMarked({
      "parts.ts": `export interface Store { save(): void }
        export class Disk implements Store { folder = ""; save() {} }
        export class Config { host = ""; port?: number; }
        export class Staging extends Config { sender = ""; }`,
      "service.ts": `${DI}
        import type { Config, Disk, Store } from "./parts.js";
        @lawOfDemeter("store", { prefix: "store_" }) @lawOfDemeter("env", { prefix: "env_" }) @lawOfDemeter("config", { prefix: "_" })
        export class Service<T> {
          declare store: Store;
          declare store_folder: string;
          declare env: Record<string, string>;
          declare env_HOME: string;
          declare config: Config;
          declare _port: number;
          declare _sender: string;
          declare disk: Lookup<Disk, "store">;
          declare anything: number;
          declare items: T[];
          declare passed: string;
        }
        @lawOfDemeter("source") export abstract class Template { declare _host: string; }
        export class Filled extends Template { source = { host: "" }; }`,
      "main.ts": `${DI}
        import { Config, Disk, Staging, type Store } from "./parts.js";
        import { Filled, Service } from "./service.js";
        @module class Inner<T> { declare service: Service<T>; passed?: Lookup<string, "name">; }
        @module class App {
          declare store: Make<Store, Disk>;
          declare inner: Inner<string>;
          declare filled: Filled;
          env = { HOME: "" };
          anything: unknown = 1;
          items = [""];
          name = "";
          get config(): Config { return new Staging(); }
        }
        new App();`,
    });
  });

  it("cycles that construction need not close", async () => {
    await expectMarked({
      "parts.ts": `${DI}
        @component export class Parent { constructor(a: unknown, b: unknown, c: unknown, d: unknown, e: unknown, f: unknown) {} }
        @component export class ByArrow { declare parent: Parent; get = () => this.parent; }
        @component export class ByBranch { declare parent: Parent; constructor() { if (Math.random() > 1) this.parent; } }
        @component export class ByReturn { declare parent: Parent; x = this.read(); read() { if (Math.random() < 1) return; return this.parent; } }
        @component export class ByAwait { declare parent: Parent; x = this.start(); async start() { await 0; this.parent; } }
        @component export class ByTry { declare parent: Parent; constructor() { try { this.parent; } catch {} } }
        @component export class ByBind { declare parent: Parent; x = this.read.bind(this); read() { return this.parent; } }`,
      "main.ts": `${DI}
        import * as p from "./parts.js";
        @module(CachingStrategy.NOT_THREAD_SAFE) class App {
          declare parent: p.Parent;
          declare a: p.ByArrow; declare b: p.ByBranch; declare c: p.ByReturn;
          declare d: p.ByAwait; declare e: p.ByTry; declare f: p.ByBind;
        }
        new App();`,
    });
  });

  it("a module that a worker attaches to", async () => {
    await expectMarked({
      "app.ts": `${DI}
        interface Ranker { rank(): number }
        @component class Simple implements Ranker { rank() { return 1; } }
        @component class Job { declare id: number; }
        @module(CachingStrategy.THREAD_SAFE) export class App {
          declare id: Local<number>;
          declare job: Job;
          @cached get ranker(): Ranker { return new Simple(); }
        }
        new App();`,
      "worker.ts": `import { attach } from "reactor-di/threads";
        import { App } from "./app.js";
        attach(App, {}, { id: 1 });`,
    });
  });
});

describe("check follows the scopes of", () => {
  const modules = (mark) => `${DI}
    import type { User } from "./user.js";
    @component class Handler {
      declare user: User;
      declare db: string;
      declare usr: User; // error MISSING
    }
    @module export class App { db = ""; }
    @module export class Visit {
      declare user: User;
      declare handler: Handler;
      declare locale: string; ${mark}
    }`;
  const user = `export interface User { name: string }`;

  for (const adapter of ["express", "fastify", "fetch", "hono"]) {
    it(`reactor-di/${adapter}`, async () => {
      await expectMarked({
        "user.ts": user,
        "modules.ts": modules("// error MISSING"),
        "main.ts": `import { requestScope } from "reactor-di/${adapter}";
          import { App, Visit } from "./modules.js";
          requestScope(new App(), Visit, { values: (request) => ({ user: { name: String(request) } }) });`,
      });
    });
  }

  it("reactor-di/react", async () => {
    await expectMarked({
      "user.ts": user,
      "modules.ts": modules(""),
      "main.tsx": `import { ModuleProvider, useModule } from "reactor-di/react";
        import { App, Visit } from "./modules.js";
        const Name = () => useModule(Visit).user.name;
        export const page = (
          <ModuleProvider module={App}>
            <ModuleProvider module={Visit} values={{ user: { name: "" }, locale: "en" }}><Name /></ModuleProvider>
          </ModuleProvider>
        );`,
    });
  });
});
