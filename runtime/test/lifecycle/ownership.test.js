import { expect } from "chai";
import { create, createScope, dispose, override, start } from "reactor-di";
import { describeCompiled } from "../program.js";

describeCompiled("Ownership", ({ load, run }) => {
  it("passes on once a value is finalized, even if its module is still disposing", async () => {
    const { Visit, log } = await load(`
      const connection = named("released");
      @module export class Visit {
        declare gate?: Promise<void>;
        @cached({ dispose: ({ gate }) => gate }) get slow() { return { gate: this.gate }; }
        @cached get connection() { return this.slow && connection; }
      }`);
    let open;
    const [first, second] = [
      create(Visit, { gate: new Promise((resolve) => (open = resolve)) }),
      create(Visit),
    ];
    void first.connection;
    const ending = dispose(first);
    void second.connection;
    await dispose(second);
    open();
    await ending;
    expect(log).to.deep.equal(["released", "released"]);
  });

  it("passes on from a disposed module that did not finalize the value", async () => {
    const { Borrower, Owner, log } = await load(`
      const connection = named("released");
      @module export class Borrower { @cached({ dispose: false }) get connection() { return connection; } }
      @module export class Owner { @cached get connection() { return connection; } }`);
    for (const module of [create(Borrower), create(Owner)]) {
      void module.connection;
      await dispose(module);
    }
    expect(log).to.deep.equal(["released"]);
  });

  it("does not keep a scope in memory through an object of the application", () => {
    const printed = run(`
      @module class App { db = named("db"); }
      @module class Visit { declare db: Lookup<Resource>; @cached get store() { return this.db ?? null; } }
      const app = create(App);
      const visit = new WeakRef(createScope(app, Visit));
      void visit.deref().store;
      await new Promise(setImmediate);
      gc();
      console.log(visit.deref() === undefined, app.db.name);`);
    expect(printed).to.equal("true db");
  });

  it("is the same while fakes are in force", async () => {
    const { App, Visit, log, named } = await load(`
      @module export class App { port = 80; @cached get config() { return { db: named("real") }; } }
      @module export class Visit { declare config: any; @cached get store() { return this.config.db ?? null; } }`);
    for (const fakes of [{ port: 0 }, { config: { db: named("fake") } }]) {
      const app = create(App);
      override(app, fakes);
      const visit = createScope(app, Visit);
      void visit.store;
      await dispose(visit);
    }
    expect(log).to.deep.equal([]);
  });

  it("leaves out what a subclass's plain getter gives for an awaited one", async () => {
    const { Faked, Wrapped, log } = await load(`
      @module class App { @cached({ awaited: true }) get db() { return Promise.resolve(named("real")); } }
      export class Faked extends App { get db() { return Promise.resolve(named("fake")); } }
      export class Wrapped extends App { get db() { return super.db.then(() => named("wrapper")); } }`);
    for (const Module of [Faked, Wrapped]) await dispose(await start(create(Module)));
    expect(log).to.deep.equal(["real"]);
  });

  it('takes a method named "undefined" for an ordinary one', async () => {
    const { App, log } = await load(`
      @module export class App { @cached get printers() { return { undefined: () => log.push("called") }; } }`);
    const app = create(App);
    void app.printers;
    await dispose(app);
    expect(log).to.deep.equal([]);
  });
});
