import { createRequire } from "node:module";
import { expect } from "chai";
import { build, createScope, dispose, override } from "reactor-di";
import { describeCompiled } from "../program.js";

const SHOP = `
  export class Db extends Resource {}
  @component export class Lazy extends Resource { declare db: Db; }
  @component export class Eager extends Resource { constructor(readonly db: Db) { super(); } }
  @component export class Page { declare eager: Eager; declare fresh: Eager; declare token: object; }
  class Token {}
  @module("not_thread_safe") export class Inner { declare lazy: Lazy; declare db: Lookup<Db>; }
  @module("not_thread_safe") export class App {
    region = "north";
    declare db: Db;
    declare lazy: Lazy;
    declare eager: Eager;
    declare fresh: Transient<Eager>;
    declare token: Transient<Token>;
    declare page: Transient<Page>;
    declare inner: Inner;
    @cached get closure() { const { db } = this; return () => db; }
    @cached get later() { return Promise.resolve([this.db]); }
  }`;

describeCompiled("override", ({ load, run }) => {
  it("leaves nothing that keeps the fake", () => {
    const printed = run(`${SHOP}
      const app = new App();
      const page = app.page;
      const old = app.lazy;
      const [faked, fake] = await (async () => {
        const db = new Db();
        const faked = override(app, { db });
        const seen = [old.db, page.eager.db, page.fresh.db, app.inner.lazy.db, app.closure(), ...(await app.later)];
        console.log(seen.every((one) => one === db));
        return [faked, new WeakRef(db)];
      })();
      const isAlive = async () => { await new Promise(setImmediate); gc(); return fake.deref() !== undefined; };
      console.log(await isAlive());
      faked.restore();
      console.log(await isAlive(), [page.eager.db, page.fresh.db, old.db].every((one) => one === app.db));`);
    expect(printed).to.equal("true\ntrue\nfalse true");
  });

  it("keeps no module that was never restored, no scope and no class", () => {
    const printed = run(`${SHOP}
      const app = new App();
      const references = (() => {
        const other = new App();
        override(other, { db: new Db() }).restore();
        @module class Local { declare db: Lookup<Db>; }
        const scope = createScope(app, Local);
        scope.db;
        return [scope, Local].map((one) => new WeakRef(one));
      })();
      const survivors = async () => { await new Promise(setImmediate); gc(); return references.filter((one) => one.deref()).length; };
      console.log(await survivors());
      (() => { const other = new App(); override(other, { db: new Db() }); references.push(new WeakRef(other)); })();
      console.log(await survivors(), !!app.db);`);
    expect(printed).to.equal("0\n0 true");
  });

  it("leaves classes and the module as they were", async () => {
    const { App, Lazy } = await load(SHOP);
    const before = Object.getOwnPropertyDescriptors(Lazy.prototype);
    const app = new App();
    const faked = [override(app, { db: 1 }), override(app, { region: "south" })];
    expect(app.lazy.db).to.equal(1);
    for (const one of faked) one.restore();
    expect(Object.getOwnPropertyDescriptors(Lazy.prototype)).to.deep.equal(before);
    expect(Object.entries(app)).to.deep.equal([["region", "north"]]);
  });

  it("takes null and undefined as fakes", async () => {
    const { App } = await load(SHOP);
    const app = new App();
    for (const db of [null, undefined]) {
      const faked = override(app, { db });
      expect([app.lazy.db, app.inner.lazy.db, app.eager.db]).to.deep.equal([db, db, db]);
      faked.restore();
    }
  });

  it("lets a component keep its transients", async () => {
    const { App } = await load(SHOP);
    const app = new App();
    const { page } = app;
    const faked = override(app, { db: 1 });
    const { token, fresh } = page;
    expect(page.fresh).to.equal(fresh);
    faked.restore();
    expect(page.token).to.equal(token);
  });

  it("forgets what was built again with an inner fake after the outer one went", async () => {
    const { App } = await load(SHOP);
    const app = new App();
    const outer = override(app, { db: "outer" });
    expect(app.eager.db).to.equal("outer");
    const inner = override(app, { db: "inner" });
    outer.restore();
    expect(app.eager.db).to.equal("inner");
    inner.restore();
    expect(app.eager.db).to.equal(app.db);
  });

  it("disposes of a nested module that was built with the fake", async () => {
    const { App, log } = await load(SHOP);
    const app = new App();
    const faked = override(app, { db: 1 });
    const { inner } = app;
    expect(inner.lazy.db).to.equal(1);
    faked.restore();
    expect(log).to.deep.equal(["Lazy"]);
    expect(() => inner.lazy).to.throw(/disposed of/);
    expect(app.inner.lazy.db).to.equal(app.db);
  });

  it("finalizes nothing twice when it is restored after dispose", async () => {
    const { App, log, named } = await load(SHOP);
    const app = new App();
    const faked = override(app, { db: named("fake") });
    expect(app.eager.db).to.equal(app.db);
    await dispose(app);
    faked.restore();
    expect(log).to.deep.equal(["Eager"]);
  });

  it("fakes for one scope alone", async () => {
    const { App, Inner } = await load(SHOP);
    const app = new App();
    const [first, second] = [createScope(app, Inner), createScope(app, Inner)];
    expect(first.lazy.db).to.equal(app.db);
    const faked = override(first, { db: 1 });
    expect([first.lazy.db, second.lazy.db, app.lazy.db]).to.deep.equal([1, app.db, app.db]);
    faked.restore();
    expect(first.lazy.db).to.equal(app.db);
  });

  it("reaches the owner's components from a nested module", async () => {
    const { App } = await load(`
      class Db {}
      @component class Lazy { declare db: Db; }
      @component class Eager { constructor(readonly db: Db) {} }
      @module("not_thread_safe") class Storage { declare db: Db; }
      @module("not_thread_safe") export class App {
        declare storage: Storage; declare lazy: Lazy; declare eager: Eager;
        get db() { return this.storage.db; }
      }`);
    const app = new App();
    const real = app.lazy.db;
    const faked = override(app.storage, { db: 1 });
    expect([app.lazy.db, app.eager.db]).to.deep.equal([1, 1]);
    faked.restore();
    expect([app.lazy.db, app.eager.db]).to.have.ordered.members([real, real]);
  });

  it("reaches classes that only build() knows, whenever they came", async () => {
    const { App, make } = await load(`${SHOP}
      export function make() { @component class Job { declare db: Db; } return Job; }`);
    const app = new App();
    const early = build(app, make());
    expect(early.db).to.equal(app.db);
    const faked = override(app, { db: 1 });
    const late = build(app, make());
    expect([early.db, late.db]).to.deep.equal([1, 1]);
    faked.restore();
    expect([early.db, late.db]).to.have.ordered.members([app.db, app.db]);
  });

  for (const decorators of ["standard", "legacy"]) {
    it(`reaches a class that a foreign ${decorators} decorator replaced`, async () => {
      const source = `
        const wrapped = (Class: any) => class extends Class {};
        @wrapped @component class Lazy { declare db: object; }
        @module("not_thread_safe") export class App { db = {}; declare lazy: Lazy; }`;
      const { App } = await load(source, { decorators });
      const app = new App();
      expect(app.lazy.db).to.equal(app.db);
      const faked = override(app, { db: 1 });
      expect(app.lazy.db).to.equal(1);
      faked.restore();
      expect(app.lazy.db).to.equal(app.db);
    });
  }

  it("reaches frozen components, and refuses a frozen module", async () => {
    const { App } = await load(`
      @component class Cold { declare db: object; constructor() { Object.freeze(this); } }
      @module export class App { db = {}; declare cold: Cold; }`);
    const [app, other] = [new App(), new App()];
    const { cold } = app;
    const faked = override(app, { db: 1 });
    expect([other.cold.db, cold.db]).to.have.ordered.members([other.db, 1]);
    faked.restore();
    expect(cold.db).to.equal(app.db);
    expect(() => override(Object.freeze(app), { db: 1 }))
      .to.throw("App.db cannot be overridden")
      .with.property("code", "INVALID_ARGUMENT");
  });

  it("keeps an optional field unanswered after a fake for it", async () => {
    const { App, Visit } = await load(`
      @component class Greeter { declare user?: string; }
      @module("not_thread_safe") export class Visit { declare user?: string; declare greeter: Greeter; }
      @module export class App { declare user?: string; }`);
    const app = new App();
    const visit = createScope(app, Visit);
    const { greeter } = visit;
    const faked = override(app, { user: "fake" });
    expect(greeter.user).to.equal("fake");
    faked.restore();
    expect(greeter.user).to.equal(undefined);
    app.user = "real";
    expect(greeter.user).to.equal("real");
  });

  it("nests with the CommonJS copy of the runtime", async () => {
    const { App } = await load(SHOP);
    const app = new App();
    const real = app.lazy.db;
    const outer = createRequire(import.meta.url)("reactor-di").override(app, { db: 1 });
    const inner = override(app, { db: 2 });
    outer.restore();
    expect(app.lazy.db).to.equal(2);
    inner.restore();
    expect(app.lazy.db).to.equal(real);
  });
});
