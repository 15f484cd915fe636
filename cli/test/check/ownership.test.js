import { expect } from "chai";
import { COMPILERS } from "../../../spec/runner/compilers.js";
import { buildProject } from "../../../spec/runner/project.js";
import { about, DI, expectMarked } from "../run.js";

/** Getters whose result the runtime cannot tell from an object of their own. */
const UNCLEAR = {
  picked: `return this.config.pick("main");`,
  indexed: `return never ? new Db() : this.config.pools[this.config.url]!;`,
  proxy: `return new Proxy(this.db, {});`,
  wrapper: `return new LoggingDb(this.db);`,
  decorated: `const { db } = this; return traced(db);`,
  extracted: `return first(this.config.storage);`,
  accessor: `return never ? new Db() : this.config.primary;`,
  loaded: `return this.config.load();`,
};

/** Getters that borrow in a way which the runtime recognizes, or that return an object of their own. */
const CLEAR = {
  path: `return this.config.storage.db;`,
  indexedPath: `return this.config.pools[this.config.url]!;`,
  pathWithAccessor: `return this.config.primary;`,
  built: `return never ? new Db() : this.db;`,
  promised: `return Promise.resolve(this.db);`,
  either: `return never ? new Db() : this.config.storage.db;`,
  destructured: `const { storage } = this.config; return storage.db;`,
  transaction: `return new Transaction(this.db);`,
  connected: `return connect(this.config.url);`,
  opened: `return this.config.open();`,
  own: `return this.ownConfig.pick("main");`,
  text: `return this.config.url.trim();`,
};

const getters = (bodies, comment = "") =>
  Object.entries(bodies)
    .map(([name, body]) => `  @cached get ${name}() { ${body} } ${comment}`)
    .join("\n");

const FILES = {
  "main.ts": `${DI}
import { dispose } from "reactor-di";
class Db { isClosed = false; [Symbol.dispose]() { this.isClosed = true; } }
class LoggingDb extends Db {
  constructor(readonly inner: Db) { super(); }
  [Symbol.dispose]() { this.inner[Symbol.dispose](); }
}
class Transaction { constructor(db: Db) {} async [Symbol.asyncDispose]() {} }
class Config {
  url = "main";
  storage = { db: new Db() };
  pools: Record<string, Db> = { main: this.storage.db };
  get primary() { return this.storage.db; }
  pick(name: string) { return this.pools[name]!; }
  async load() { return this.storage.db; }
  open() { const db = new Db(); return db; }
}
const traced = (db: Db) => new Proxy(db, {});
const connect = (url: string) => new Db();
const first = (storage: { db: Db }) => storage.db;
const never = Math.random() > 1;

@module("not_thread_safe") class App { declare db: Db; declare config: Config; }
@module("not_thread_safe") class Visit {
  declare config: Lookup<Config>;
  declare db: Lookup<Db>;
  ownConfig = new Config();
${getters(UNCLEAR, "// warning UNCLEAR_OWNER")}
${getters(CLEAR)}
  @cached({ dispose: false }) get borrowed() { return this.config.pick("main"); }
  @cached({ dispose: (db) => db[Symbol.dispose]() }) get closed() { return new Proxy(this.db, {}); }
  get uncached() { return this.config.pick("main"); }
}

export async function closesOwnersDb(getter: keyof Visit) {
  const app = create(App);
  const visit = createScope(app, Visit);
  await visit[getter];
  await dispose(visit);
  return app.db.isClosed || app.config.storage.db.isClosed;
}`,
};

describe("check, on who finalizes a getter's result,", () => {
  it("asks for dispose where a disposable result may be an owner's, and nowhere else", async () => {
    const findings = await expectMarked(FILES);
    expect(about(findings, "Visit.picked").message).to.include("comes from config, which Visit does not own");
    expect(about(findings, "Visit.proxy").remedy).to.include("@cached({ dispose: false })");
  });

  for (const compiler of COMPILERS) {
    it(`warns of just those getters that close the owner's object, through ${compiler.name}`, async () => {
      const { closesOwnersDb } = await buildProject(compiler, FILES).load("main.js");
      const closing = [];
      for (const getter of Object.keys({ ...UNCLEAR, ...CLEAR }))
        if (await closesOwnersDb(getter)) closing.push(getter);
      expect(closing).to.deep.equal(Object.keys(UNCLEAR));
    });
  }
});
