import { expect } from "chai";
import { about, DI, expectMarked } from "../run.js";

const APP = `${DI}
class Db { query() {} [Symbol.dispose]() {} }
class LoggingDb extends Db { constructor(readonly inner: Db) { super(); } }
class Transaction { constructor(db: Db) {} commit() {} async [Symbol.asyncDispose]() {} }
class Config {
  url = "";
  storage = { db: new Db() };
  pools: Record<string, Db> = {};
  pick(name: string) { return this.pools[name]!; }
  async load() { return this.storage.db; }
  open() { const db = new Db(); return db; }
}
declare function traced<T>(value: T): T;
declare function connect(url: string): Db;
declare function first(storage: { db: Db }): Db;
declare const flag: boolean;
@module("not_thread_safe") class App { declare db: Db; declare config: Config; }`;

const visit = (members) => ({
  "main.ts": `${APP}
@module("not_thread_safe") class Visit {
  declare config: Lookup<Config>;
  declare db: Lookup<Db>;
${members}
}
createScope(create(App), Visit);`,
});

describe("check, on who finalizes what,", () => {
  it("asks for dispose where a getter's disposable result may be an owner's", async () => {
    const findings = await expectMarked(
      visit(`
  @cached get picked() { return this.config.pick("db"); } // warning UNCLEAR_OWNER
  @cached get indexed() { return this.config.pools[this.config.url]; } // warning UNCLEAR_OWNER
  @cached get proxy() { return new Proxy(this.db, {}); } // warning UNCLEAR_OWNER
  @cached get wrapper() { return new LoggingDb(this.db); } // warning UNCLEAR_OWNER
  @cached get decorated() { const { db } = this; return traced(db); } // warning UNCLEAR_OWNER
  @cached get extracted() { return first(this.config.storage); } // warning UNCLEAR_OWNER
  @cached get either() { return flag ? new Db() : this.config.storage.db; } // warning UNCLEAR_OWNER
  @cached get destructured() { const { storage } = this.config; return storage.db; } // warning UNCLEAR_OWNER
  @cached({ awaited: true }) get loaded() { return this.config.load(); } // warning UNCLEAR_OWNER`),
    );
    expect(about(findings, "Visit.picked").message).to.include("comes from config, which Visit does not own");
    expect(about(findings, "Visit.proxy").remedy).to.include("@cached({ dispose: false })");
  });

  it("is silent where that is stated, or the run time knows, or the result is the getter's own", () =>
    expectMarked(
      visit(`
  ownConfig = new Config();
  @cached({ dispose: false }) get borrowed() { return this.config.pick("db"); }
  @cached({ dispose: (db) => db[Symbol.dispose]() }) get closed() { return new Proxy(this.db, {}); }
  @cached get path() { return this.config.storage.db; }
  @cached get built() { return flag ? this.db : new Db(); }
  @cached get transaction() { return new Transaction(this.db); }
  @cached get connected() { return connect(this.config.url); }
  @cached get opened() { return this.config.open(); }
  @cached get own() { return this.ownConfig.pick("db"); }
  @cached get text() { return this.config.url.trim(); }
  get uncached() { return this.config.pick("db"); }`),
    ));
});
