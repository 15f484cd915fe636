import { expect } from "chai";
import { create, dispose, start } from "reactor-di";
import { describeCompiled } from "../program.js";

describeCompiled("The options of start and dispose", ({ load }) => {
  it("are not confused with the index that map passes", async () => {
    const { App, log } = await load(`
      @module export class App { @cached({ awaited: true }) get db() { return Promise.resolve(named("db")); } }`);
    const apps = await Promise.all([create(App), create(App)].map(start));
    expect(await dispose(apps[0], 5000).catch(({ code }) => code)).to.equal("INVALID_ARGUMENT");
    await Promise.all(apps.map(dispose));
    expect(log).to.deep.equal(["db", "db"]);
  });

  it("let a late value be finalized after an abort, beside a promise that never ends", async () => {
    const hung = `@cached({ awaited: true }) get hung() { return new Promise(() => {}); }`;
    const late = `@cached({ awaited: true }) get late() { return Promise.resolve(this.arrival); }`;
    for (const members of [hung + late, late + hung]) {
      const { App } = await load(`@module export class App { declare arrival: Promise<object>; ${members} }`);
      let arrive;
      const app = create(App, { arrival: new Promise((resolve) => (arrive = resolve)) });
      const controller = new AbortController();
      const starting = start(app, { signal: controller.signal });
      controller.abort();
      expect(await starting.catch(({ pending }) => pending)).to.have.members(["App.hung", "App.late"]);
      await new Promise((finalized) => arrive({ [Symbol.dispose]: finalized }));
    }
  });

  it("reach #private getters", async () => {
    const { App, log } = await load(`
      @module export class App {
        @cached({ awaited: true }) get #db() { return Promise.resolve(named("db")); }
        @cached get #cache() { return named("cache"); }
        async name() { return (await this.#db).name; }
      }`);
    const app = await start(create(App), { eager: true });
    expect(await app.name()).to.equal("db");
    await dispose(app);
    expect(log).to.have.members(["db", "cache"]);
  });
});
