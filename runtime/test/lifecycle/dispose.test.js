import { createRequire } from "node:module";
import { expect } from "chai";
import { create, createScope, dispose } from "reactor-di";
import { describeCompiled } from "../program.js";

describeCompiled("dispose", ({ load }) => {
  /** The order in which `App` is finalized after `use`. */
  async function orderOf(source, use) {
    const { App, log } = await load(source);
    const app = new App();
    await use(app);
    await dispose(app);
    return log;
  }

  it("goes in and out of a nested module", async () => {
    const source = `
      class Db extends Resource {}
      @component class Repository extends Resource { declare db: Db; }
      @component class Metrics extends Resource { declare repository: Repository; }
      @module("not_thread_safe") class Storage { declare metrics: Metrics; declare db: Db; }
      @module("not_thread_safe") export class App {
        declare storage: Storage;
        declare repository: Repository;
        get db() { return this.storage.db; }
      }`;
    const order = await orderOf(source, (app) => app.storage.metrics.repository.db);
    expect(order).to.deep.equal(["Metrics", "Repository", "Db"]);
  });

  it("goes out of a nested module and back in, through a transient", async () => {
    const source = `
      class Db extends Resource {}
      @component class Query { declare db: Db; }
      @component class Metrics extends Resource { declare query: Query; }
      @module("not_thread_safe") class Storage { declare metrics: Metrics; declare primary: Db; }
      @module("not_thread_safe") export class App {
        declare storage: Storage;
        declare query: Transient<Query>;
        get db() { return this.storage.primary; }
      }`;
    expect(await orderOf(source, (app) => app.storage.metrics.query.db)).to.deep.equal(["Metrics", "Db"]);
  });

  it("lets the field that was read decide in a cycle", async () => {
    const source = `
      @component class A extends Resource { declare b: B; }
      @component class B extends Resource { declare a: A; }
      @module("not_thread_safe") export class App { declare a: A; declare b: B; }`;
    expect(await orderOf(source, (app) => app.a.b)).to.deep.equal(["A", "B"]);
    expect(await orderOf(source, (app) => app.b.a)).to.deep.equal(["B", "A"]);
    expect(await orderOf(source, (app) => app.a.b.a)).to.have.members(["A", "B"]);
  });

  it("counts a field as read in a cycle, though its promise was pending then", async () => {
    const source = `
      @component class Repository extends Resource { declare db: Promise<Resource>; }
      @component class Audit { declare repository: Repository; }
      @module("not_thread_safe") export class App {
        declare repository: Repository;
        declare audit: Audit;
        @cached get db() { return Promise.resolve(Object.assign(named("db"), { audit: () => this.audit })); }
      }`;
    expect(await orderOf(source, (app) => app.repository.db)).to.deep.equal(["Repository", "db"]);
  });

  it("trusts a getter that passes on a nested module's built member more than an unread field", async () => {
    const members = [
      "declare storage: Storage;",
      '@cached get cache() { void this.db; return named("cache"); }',
    ];
    for (const order of [members, members.toReversed()]) {
      const source = `
        @component class Db extends Resource { declare cache: Resource; }
        @module("not_thread_safe") class Storage { declare db: Db; }
        @module("not_thread_safe") export class App {
          ${order.join(" ")}
          get db() { return this.storage.db; }
        }`;
      expect(await orderOf(source, (app) => app.cache)).to.deep.equal(["cache", "Db"]);
    }
  });

  it("trusts a transient's field more than an unread one", async () => {
    const members = ["declare db: Db;", '@cached get cache() { void this.query.db; return named("cache"); }'];
    for (const order of [members, members.toReversed()]) {
      const source = `
        @component class Db extends Resource { declare cache: Resource; }
        @component class Query { declare db: Db; }
        @module("not_thread_safe") export class App { ${order.join(" ")} declare query: Transient<Query>; }`;
      expect(await orderOf(source, (app) => app.cache)).to.deep.equal(["cache", "Db"]);
    }
  });

  it("trusts a field that was read more than the field of an object made with build()", async () => {
    const members = ["declare api: Api;", "declare pool: Pool;"];
    for (const order of [members, members.toReversed()]) {
      const source = `
        @component class Job { declare api: Api; }
        @component class Pool extends Resource { add() { return build(this, Job); } }
        @component class Api extends Resource { declare pool: Pool; }
        @module("not_thread_safe") export class App { ${order.join(" ")} }`;
      expect(await orderOf(source, (app) => app.api.pool.add())).to.deep.equal(["Api", "Pool"]);
    }
  });

  it("trusts an unread field more than a getter that hands this on", async () => {
    const source = `
      const open = (app: object) => named("db");
      @component class Repository extends Resource { declare db: Resource; }
      @module("not_thread_safe") export class App {
        declare repository: Repository;
        @cached get db() { return open(this); }
      }`;
    expect(await orderOf(source, (app) => [app.repository, app.db])).to.deep.equal(["Repository", "db"]);
  });

  it("follows a component that a getter made with build()", async () => {
    const source = `
      class Db extends Resource {}
      @component class Job extends Resource { declare db: Db; }
      @module("not_thread_safe") class Inner { @cached get job() { return build(this, Job); } }
      @module("not_thread_safe") export class App { declare inner: Inner; declare db: Db; }`;
    expect(await orderOf(source, (app) => app.inner.job.db)).to.deep.equal(["Job", "Db"]);
  });

  it("follows a field that was assigned another provider's object", async () => {
    const source = `
      class Replica extends Resource {}
      @component class Report extends Resource { declare source: Resource; }
      @module("not_thread_safe") export class App {
        declare report: Report;
        declare replica: Replica;
        declare source: Lookup<Resource>;
      }`;
    const order = ["Report", "Replica"];
    expect(await orderOf(source, (app) => (app.report.source = app.replica))).to.deep.equal(order);
    expect(await orderOf(source, (app) => [(app.source = app.replica), app.report])).to.deep.equal(order);
  });

  it("follows the getter of an undecorated subclass", async () => {
    const source = `
      class Db extends Resource {}
      @component class Report extends Resource { declare source: Resource; }
      @module("not_thread_safe") class Base { declare report: Report; declare db: Db; }
      export class App extends Base { get source() { return this.db; } }`;
    expect(await orderOf(source, (app) => app.report.source)).to.deep.equal(["Report", "Db"]);
  });

  it("finalizes a getter's value before the one that it wraps with super", async () => {
    const source = `
      @module class Base { @cached get db() { return named("inner"); } }
      @module export class App extends Base { @cached get db() { return super.db && named("outer"); } }`;
    expect(await orderOf(source, (app) => app.db)).to.deep.equal(["outer", "inner"]);
  });

  it("keeps an aliased object open for the users of either name", async () => {
    const source = `
      class Db extends Resource {}
      @component class Direct extends Resource { declare db: Db; }
      @module("not_thread_safe") export class App {
        declare db: Db;
        declare direct: Direct;
        @cached({ dispose: () => log.push("closed") }) get alias() { return this.db; }
        @cached get later() { return Promise.resolve(this.db); }
      }`;
    expect(await orderOf(source, (app) => [app.direct.db, app.alias])).to.deep.equal(["Direct", "closed"]);
    expect(await orderOf(source, (app) => [app.direct.db, app.later])).to.deep.equal(["Direct", "Db"]);
  });

  it("finalizes once an object that two providers' constructors return", async () => {
    const source = `
      const only = named("only");
      class Single { constructor() { return only; } }
      @module("not_thread_safe") export class App { declare a: Single; declare b: Single; }`;
    expect(await orderOf(source, (app) => [app.a, app.b])).to.deep.equal(["only"]);
  });

  it("finalizes a value that its dependency points back to", async () => {
    const source = `
      @component class Registry { declare session: Resource; last?: Resource = undefined; }
      @module("not_thread_safe") export class App {
        declare registry: Registry;
        @cached get session() { return (this.registry.last = named("session")); }
      }`;
    expect(await orderOf(source, (app) => app.registry.session)).to.deep.equal(["session"]);
  });

  it("finalizes what a finalizer builds through a use that nothing shows", async () => {
    const source = `
      let app: App;
      @module("not_thread_safe") class Inner { @cached get file() { return named("file"); } }
      @module("not_thread_safe") export class App {
        constructor() { app = this; }
        @cached({ dispose: () => log.push(app.inner.file.name + " opened") }) get first() { return 1; }
        declare inner: Inner;
      }`;
    expect(await orderOf(source, (app) => app.first)).to.deep.equal(["file opened", "file"]);
    expect(await orderOf(source, (app) => [app.first, app.inner])).to.deep.equal(["file opened", "file"]);
  });

  it("finalizes what a pending factory builds after dispose began", async () => {
    const source = `
      class Db extends Resource {}
      @module("not_thread_safe") class Inner { @cached get file() { return named("file"); } }
      @module("not_thread_safe") export class App {
        @cached get started() {
          return new Promise((resolve) => setTimeout(resolve)).then(() => {
            const inner = create(Inner);
            return this.db && inner.file && inner;
          });
        }
        declare db: Db;
      }`;
    expect(await orderOf(source, (app) => void app.started)).to.deep.equal(["file", "Db"]);
  });

  it("runs a nested module's own method before its finalizers, even after create() has seen its class", async () => {
    const source = `
      class Db extends Resource {}
      @module("not_thread_safe") class Inner extends Resource { declare db: Db; }
      create(Inner);
      @module("not_thread_safe") export class App { declare inner: Inner; }`;
    expect(await orderOf(source, (app) => app.inner.db)).to.deep.equal(["Inner", "Db"]);
  });

  it("leaves alone a parent's module that a scope's getter returns", async () => {
    const { App, Visit, log } = await load(`
      @module class Storage { @cached get db() { return named("db"); } }
      @module("not_thread_safe") export class App { declare storage: Storage; get app() { return this; } }
      @module export class Visit {
        declare app: Lookup<App>;
        @cached get storage() { return this.app.storage; }
        @cached get parent() { return this.app; }
      }`);
    const app = create(App);
    const visit = createScope(app, Visit);
    expect(visit.storage.db).to.equal(visit.parent.storage.db);
    await dispose(visit);
    expect([log, app.storage.db.name]).to.deep.equal([[], "db"]);
  });

  it("tells a nested getter's own object from the app's, though the scope's component holds both", async () => {
    const { App, Visit, log } = await load(`
      class Db extends Resource {}
      @component class Repository { declare db: Db; declare session: Resource; }
      @module class Inner {
        declare repository: Lookup<Repository>;
        @cached get borrowed() { return this.repository.db; }
        @cached get own() { return this.repository && named("session"); }
      }
      @module("not_thread_safe") export class Visit {
        declare inner: Inner;
        declare repository: Repository;
        get session() { return this.inner.own; }
      }
      @module("not_thread_safe") export class App { declare db: Db; }`);
    const visit = createScope(new App(), Visit);
    expect([visit.inner.borrowed.name, visit.repository.session.name]).to.deep.equal(["Db", "session"]);
    await dispose(visit);
    expect(log).to.deep.equal(["session"]);
  });

  it("asks a strict proxy for nothing that it lacks", async () => {
    const source = `
      const strict = () => new Proxy({}, { get(_, key) {
        if (key !== Symbol.toStringTag) throw new Error("No setting " + String(key));
      } });
      @module export class App {
        declare given: object;
        @cached get settings() { return strict(); }
        @cached get db() { this.given = strict(); return this.settings && named("db"); }
      }`;
    expect(await orderOf(source, (app) => app.db)).to.deep.equal(["db"]);
  });

  it("works on a module that was frozen before or after it built things", async () => {
    const { App, log } = await load(`
      class Db extends Resource {}
      @component class Journal { declare db: Db; [Symbol.dispose]() { log.push("into " + this.db.name); } }
      @module("not_thread_safe") export class App {
        declare journal: Journal;
        declare db: Db;
        @cached get cache() { return named("cache"); }
      }`);
    for (const early of [false, true]) {
      const app = early ? Object.freeze(new App()) : new App();
      expect([app.journal, app.cache]).to.have.lengthOf(2);
      await dispose(Object.freeze(app));
      expect(log.splice(0)).to.deep.equal(["cache", "into Db", "Db"]);
      for (const name of ["journal", "db", "cache"]) expect(() => app[name], name).to.throw(/disposed of/);
    }
    const other = new App();
    expect(other.db).to.equal(other.db);
  });

  it("works behind a proxy that wraps all that it reads", async () => {
    const { App, log } = await load(`
      class Db extends Resource {}
      @component class Journal { declare db: Db; [Symbol.dispose]() { log.push("into " + this.db.name); } }
      @module("not_thread_safe") export class App { declare journal: Journal; declare db: Db; }`);
    const proxies = new WeakMap();
    const reactive = (value) => {
      if (typeof value !== "object" || !Object.isExtensible(value)) return value;
      if (!proxies.has(value)) {
        const proxy = new Proxy(value, { get: (...args) => reactive(Reflect.get(...args)) });
        proxies.set(value, proxy).set(proxy, proxy);
      }
      return proxies.get(value);
    };
    const app = reactive(new App());
    expect(app.journal).to.be.an("object");
    await dispose(app);
    expect(log).to.deep.equal(["into Db", "Db"]);
    expect(() => app.db).to.throw(/disposed of/);
  });

  it("agrees with the CommonJS copy of the runtime", async () => {
    const other = createRequire(import.meta.url)("reactor-di");
    const { App, log } = await load(`@module export class App { @cached get db() { return named("db"); } }`);
    expect(other.dispose).to.not.equal(dispose);
    create(App);
    const app = other.create(App);
    expect(app.db.name).to.equal("db");
    await Promise.all([other.dispose(app), dispose(app), app[Symbol.asyncDispose]()]);
    expect(log).to.deep.equal(["db"]);
  });

  it("finalizes a chain of 5,000, where each finalizer is the first to read the next", async () => {
    const indexes = Array.from({ length: 5000 }, (_, index) => index);
    const getters = indexes.map(
      (index) => `@cached get p${index}() { return link(${index}, () => this.p${(index + 1) % 5000}); }`,
    );
    const { App, log } = await load(`
      const link = (index: number, next: () => unknown) => ({
        [Symbol.dispose]() { log.push(index); next(); },
      });
      @module export class App { ${getters.join("\n")} }`);
    const app = new App();
    expect(app.p0).to.be.an("object");
    await dispose(app);
    expect(log).to.deep.equal(indexes);
  });
});

describe("dispose", () => {
  it("rejects what is no module", async () => {
    for (const wrong of [undefined, class {}, {}, Promise.resolve()]) {
      expect(await dispose(wrong).catch(({ code }) => code)).to.equal("INVALID_ARGUMENT");
    }
  });
});
