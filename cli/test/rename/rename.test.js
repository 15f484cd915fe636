import { expect } from "chai";
import { COMPILERS } from "../../../spec/runner/compilers.js";
import { buildProject, readFiles } from "../../../spec/runner/project.js";
import { COMPILER_OPTIONS } from "../../../spec/runner/types.js";
import { DI, project, run } from "../run.js";

// In these sources, «old|new» marks what the command must change. Nothing else may change.
const version = (files, group) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, text.replaceAll(/«(.*?)\|(.*?)»/g, group)]),
  );
const sourcesIn = (folder) =>
  Object.fromEntries(Object.entries(readFiles(folder)).filter(([name]) => /\.tsx?$/.test(name)));

async function expectRenamed(files, args = ["App.db", "database"], options = {}) {
  const folder = project(version(files, "$1"), options);
  const { status, stderr } = await run(folder, ["rename", ...args, "--write"]);
  expect(status, stderr).to.equal(0);
  expect(sourcesIn(folder)).to.deep.equal(version(files, "$2"));
  return stderr;
}

async function expectRefused(files, args, ...reasons) {
  const folder = project(files);
  const { status, stdout, stderr } = await run(folder, ["rename", ...args, "--write"]);
  expect({ status, stdout }).to.deep.equal({ status: 2, stdout: "" });
  for (const reason of reasons) expect(stderr).to.include(reason);
  expect(sourcesIn(folder)).to.deep.equal(files);
}

const DB = `${DI}\nclass Db { url = "real"; }`;

const APPLICATION = {
  "db.ts": `export class Db { url = "real"; }\r\n`,
  "parts.ts": `\uFEFF${DI}
import type { Db } from "./db.js";
export interface HasDb { readonly «db|database»: Db }

@component export class Field implements HasDb {
  declare «db|database»: Db; // db stays in a comment
  get url() { const { «db|database: db» } = this; return db.url + this["«db|database»"].url; }
}
@component export class Parameter {
  readonly db: Db;
  readonly both: object;
  constructor(«db|database»: Db) { this.db = «db|database»; this.both = { «db|db: database», other: [«db|database»].map((«db|database») => «db|database».url) }; }
}
@component export class Property {
  readonly has: HasDb;
  constructor(private readonly «db|database»: Db, «_db|_database»?: typeof «db|database») { this.has = { «db|database» }; }
  get url() { return this.«db|database».url; }
}
export class Subclass extends Field { declare «db|database»: Db & {}; }
@lawOfDemeter("«_db|_database»") export class Forwarding { declare private «_db|_database»: Db; declare _url: string; }
@lawOfDemeter("field") export class Second { declare field: Field; declare «_db|_database»: Db; }
@component export class Lookups {
  declare db: Lookup<Db, '«db|database»'>;
  declare url: Lookup<string, "«db|database».url">;
  declare nested: Lookup<Db, "users.«db|database»">;
  declare other: Lookup<Db, "archive.db">;
  declare throughComponent: Lookup<Db, "holder.field.«db|database»">;
  declare current: Current<Db, "«db|database»">;
}
@component export class Repository { declare «db|database»: Db; }
@component export class Archived { declare db: Db; }
`.replaceAll("\n", "\r\n"),
  "main.ts": `${DI}
import { Db } from "./db.js";
import { Archived, Field, Forwarding, Lookups, Parameter, Property, Repository, Second, Subclass } from "./parts.js";

@module("not_thread_safe") class Users { declare «db|database»: Lookup<Db>; declare repository: Repository; }
@module("not_thread_safe") class Archive { declare db: Db; declare archived: Archived; }
@module("not_thread_safe") export class App {
  static db = "static";
  declare «db|database»: Db;
  declare users: Users; declare archive: Archive;
  declare field: Field; declare parameter: Parameter; declare property: Property; declare subclass: Subclass;
  declare forwarding: Forwarding; declare second: Second; declare lookups: Lookups;
  @cached get holder() { return { db: this.«db|database», field: this.field }; }
}
@module("not_thread_safe") class TestApp extends App { declare «db|database»: Make<Db, Db>; }

declare function spyOn<T>(object: T, key: keyof T): void;
declare function log(object: unknown, text: string): void;
export function uses(app: App, some: Pick<App, "«db|database»" | "users">, type: App["«db|database»"], same: typeof app.«db|database») {
  spyOn(app, "«db|database»");
  log(app, "db");
  return [app?.«db|database», some.«db|database», App.db, app.holder.db, app.archive.db, ({ «db|database: db» }: App) => db];
}

export function main() {
  const db = { url: "fake" };
  const fakes = { «db|database: db» };
  return [create(App), create(TestApp), create(App, { «db|database: db» }), create(App, fakes), create(App, { "«db|database»": fakes.«db|database» })].map((app) => [
    app.field.url, app.parameter.both, app.property.url, app.subclass.url, app.forwarding._url, app.second.«_db|_database».url,
    app.lookups.url, app.lookups.nested.url, app.lookups.other.url, app.lookups.throughComponent.url,
    app.users.repository.«db|database».url, app.archive.archived.db.url,
  ]);
}
`,
};

describe("rename", () => {
  it("edits a provider, all that injects it and every use, and leaves other members of that name alone", async () => {
    expect(await expectRenamed(APPLICATION)).to.equal("");
  });

  for (const compiler of COMPILERS) {
    it(`gives a program that behaves as before, through ${compiler.name}`, async () => {
      const results = [];
      for (const group of ["$1", "$2"])
        results.push((await buildProject(compiler, version(APPLICATION, group)).load("main.js")).main());
      expect(results[0][2]).to.include("fake").and.include("real");
      expect(results[1]).to.deep.equal(results[0]);
    });
  }

  it("prints a diff, and writes nothing, without --write", async () => {
    const files = { "main.ts": `import { module } from "reactor-di";\n@module class App { db = 1; }\n` };
    const folder = project(files);
    expect(await run(folder, ["rename", "App.db", "database"])).to.deep.equal({
      status: 0,
      stderr: "",
      stdout: `--- a/main.ts
+++ b/main.ts
@@ -1,2 +1,2 @@
 import { module } from "reactor-di";
-@module class App { db = 1; }
+@module class App { database = 1; }
`,
    });
    expect(sourcesIn(folder)).to.deep.equal(files);
  });

  it("edits the keys of fakes, of a request's values and of a Nest mount, paths included", () =>
    expectRenamed(
      {
        "main.ts": `${DB}
import { requestScope } from "reactor-di/fetch";
import { mount } from "reactor-di/nest";
@module("not_thread_safe") class Users { declare «db|database»: Lookup<Db>; }
@module("not_thread_safe") class App { declare «db|database»: Lookup<Db>; declare users: Users; }
@module("not_thread_safe") class Visit { declare «db|database»: Lookup<Db>; }
const app = create(App, { «db|database»: new Db(), "users.«db|database»": new Db() });
override(app, { «db|database»: new Db() });
override(app, { 'users.«db|database»': new Db() });
requestScope(app, Visit, { values: () => ({ «db|database»: new Db() }) });
mount(App, { takes: { «db|database»: Db }, offers: { "users.«db|database»": "USERS_DB" } });`,
      },
      undefined,
      { lib: ["esnext", "dom"], types: ["node"], skipLibCheck: true },
    ));

  it("renames a getter with its setter, a method, a list, an abstract member and a mixin's member", async () => {
    const source = (marked) => ({
      "main.ts": `${DB}
const Stamped = <T extends new (...args: any[]) => object>(Base: T) => { class Mixin extends Base { stamp = 1; } return Mixin; };
abstract class Base { abstract region: string; }
@component class User { declare limit: number; declare notify: () => void; declare all: Db[]; declare stamp: number; }
@module class App extends Stamped(class {}) {
  declare user: User;
  declare all: Make<Db[], [Db, Db]>;
  get limit() { return this.all.length + this.stamp; }
  set limit(value) { this.notify(value); }
  notify(): void;
  notify(value: number): void;
  notify(value?: number) {}
}
@module class Regional extends Base { region = ""; declare job: Job; }
@component class Job { declare region: string; }
create(App);
(create(Regional) as Base).region;`.replaceAll(new RegExp(`\\b${marked}\\b`, "g"), `«${marked}|renamed»`),
    });
    for (const member of ["App.limit", "App.notify", "App.all", "App.stamp", "Regional.region"])
      await expectRenamed(source(member.split(".")[1]), [member, "renamed"]);
  });

  it("edits the values of a ModuleProvider", () =>
    expectRenamed(
      {
        "main.tsx": `${DB}
import { ModuleProvider } from "reactor-di/react";
@module class App { declare «db|database»: Lookup<Db>; }
export const page = (db: Db) => <ModuleProvider module={App} values={{ «db|database: db» }}><p /></ModuleProvider>;`,
      },
      undefined,
      { jsx: "react-jsx", lib: ["esnext", "dom"], skipLibCheck: true },
    ));

  it("edits every project of a solution", async () => {
    const config = (references) =>
      JSON.stringify({
        compilerOptions: { ...COMPILER_OPTIONS, composite: true, noEmit: false, types: [] },
        references,
      });
    const files = {
      "parts/repo.ts": `${DI}\n@component export class Repo { declare «db|database»: string; get url() { return this.«db|database»; } }`,
      "app/main.ts": `${DI}\nimport { Repo } from "../parts/repo.js";\n@module class App { «db|database» = ""; declare repo: Repo; }\ncreate(App).repo.«db|database»;`,
    };
    const folder = project({
      ...version(files, "$1"),
      "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "parts" }, { path: "app" }] }),
      "parts/tsconfig.json": config([]),
      "app/tsconfig.json": config([{ path: "../parts" }]),
    });
    expect(await run(folder, ["rename", "App.db", "database", "--write"])).to.deep.equal({
      status: 0,
      stdout: "Changed app/main.ts\nChanged parts/repo.ts\n",
      stderr: "",
    });
    expect(sourcesIn(folder)).to.deep.equal(version(files, "$2"));
  });

  const SHARED = `${DB}
@component class Orders { declare «db|database»: Current<Db>; }
@module("not_thread_safe") class App { declare «db|database»: Db; declare orders: Orders; }
@module("not_thread_safe") class Transaction { declare «db|database»: Db; }
createScope(create(App), Transaction);`;

  it("renames the members of several modules together", () =>
    expectRenamed({ "main.ts": SHARED }, ["App.db", "Transaction.db", "database"]));

  it("takes a file where two classes have one name", async () => {
    const app = (name) => `${DB}\n@module export class App { declare ${name}: Db; }`;
    await expectRefused(
      { "a.ts": app("db"), "b.ts": app("db") },
      ["App.db", "database"],
      "a.ts:App.db, b.ts:App.db",
    );
    await expectRenamed({ "a.ts": app("db"), "b.ts": app("«db|database»") }, ["b.ts:App.db", "database"]);
  });

  it("lists what may mean the member, and cannot be known to", async () => {
    const notes = await expectRenamed({
      "main.ts": `${DB}
@component class Job { declare db: Db; }
@module class App { declare «db|database»: Db; }
(create(App) as any).db;
export const job = (owner: object) => build(owner, Job);`,
    });
    expect(notes).to.equal(
      "main.ts:6:22: db is not renamed here, because its object has the type any.\n" +
        "main.ts:4:32: Job.db is not renamed, because its provider is not known.\n",
    );
  });

  describe("refuses if", () => {
    const app = (code, members = "") => ({
      "main.ts": `${DB}\n${code}\n@module class App { declare db: Db; ${members} }\ncreate(App);`,
    });
    const ARGS = ["App.db", "database"];

    it("a nested module would hide the new name", () =>
      expectRefused(
        app(
          "@component class Repo { declare db: Db; }\n@module class Users { declare database: Db; declare repo: Repo; }",
          "declare users: Users;",
        ),
        ARGS,
        "main.ts:4:33: Repo.db gets App.db, and would get Users.database.",
      ));

    it("an optional field would begin to get it", () =>
      expectRefused(
        app("@component class Repo { declare database?: Db; }", "declare repo: Repo;"),
        ARGS,
        "Repo.database gets nothing, and would get App.database.",
      ));

    it("a base would begin to forward it", () =>
      expectRefused(
        app(
          `@lawOfDemeter("config") class Repo { config = { database: new Db() }; declare _db: Db; }`,
          "declare repo: Repo;",
        ),
        ARGS,
        "Repo._db gets App.db, and would get config.database.",
      ));

    it("another module provides the old name to the same class", () =>
      expectRefused(
        version({ "main.ts": SHARED }, "$1"),
        ARGS,
        "Orders.db gets Transaction.db or App.db, and would get App.database.",
        "rename them together",
      ));

    it("a class has the new name already", async () => {
      await expectRefused(app("", "database = 1;"), ARGS, "App has both db and database.");
      await expectRefused(
        app("@component class Repo { declare db: Db; database() {} }", "declare repo: Repo;"),
        ARGS,
        "Repo has both",
      );
    });

    it("a parameter would capture a variable, or be a keyword", async () => {
      const files = app(
        "const database = 1;\n@component class Repo { constructor(db: Db) { void database; } }",
        "declare repo: Repo;",
      );
      await expectRefused(files, ARGS, "main.ts:5:52: The constructor uses both db and database.");
      await expectRefused(files, ["App.db", "class"], "Nothing was renamed", "main.ts");
    });

    it("a library declares the member too", () =>
      expectRefused(
        {
          "lib.d.ts": "export interface Service { db: object }",
          ...app(
            `import type { Service } from "./lib.js";\n@component class Repo implements Service { declare db: Db; }`,
            "declare repo: Repo;",
          ),
        },
        ARGS,
        "db is also declared in lib.d.ts.",
      ));

    it("a type that the module only happens to fit would break, until that is edited", async () => {
      const source = (name, marked) =>
        `${DB}\n@module class App { declare ${marked}: Db; }\nconst old: string = 1;\ndeclare function serve(parts: { ${name}: Db }): void;\nserve(new App());`;
      await expectRefused(
        { "main.ts": source("db", "db") },
        ARGS,
        "main.ts:7: TS2",
        "Write the new name there by hand",
      );
      await expectRenamed({ "main.ts": source("database", "«db|database»") });
    });

    const MISUSES = [
      [["App.db"], "needs a member and its new name"],
      [["db", "database"], "Write the class too"],
      [["Ap.db", "database"], "Did you mean App?"],
      [["App.dbb", "database"], "Did you mean db?"],
      [["absent.ts:App.db", "database"], "no module or component in absent.ts"],
      [["App.db", "App.database"], "is not an identifier"],
      [["App.db", "toString"], "never injected"],
      [["App.db", "db"], "has that name already"],
      [["App.db", "database", "--json"], "rename has no --json, which is for check"],
    ];
    for (const [args, reason] of MISUSES)
      it(`it is given ${args.join(" ")}`, () => expectRefused(app(""), args, reason));
  });
});
