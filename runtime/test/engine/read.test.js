import { expect } from "chai";
import { describeCompiled } from "../program.js";

describeCompiled("A read", ({ load, run }) => {
  it("passes on whatever a getter throws", async () => {
    const { App } = await load(`
      @module export class App { failure: unknown = null; @cached get broken() { throw this.failure; } }`);
    const strict = new Proxy({}, { get: () => expect.fail("The failure was probed.") });
    for (const failure of [strict, { message: Object.create(null) }, { message: Symbol() }]) {
      const caught = await Promise.resolve()
        .then(() => Object.assign(new App(), { failure }).broken)
        .catch((error) => error === failure);
      expect(caught).to.equal(true);
    }
  });

  it("throws TOO_DEEP in a new process, wherever in a read the stack ends", () => {
    for (const padding of [0, 3, 7, 12]) {
      const printed = run(`
        @module class Link { declare next: any; @cached get depth() { return this.next ? this.next.depth + 1 : 0; } }
        let chain = create(Link, { next: null });
        for (let count = 0; count < 20_000; count++) chain = create(Link, { next: chain });
        const below = (frames: number): number => (frames > 0 ? below(frames - 1) + 1 : chain.depth);
        try { below(${padding}); } catch (error) { console.log(error.code); }`);
      expect(printed).to.equal("TOO_DEEP");
    }
  });

  it("does not blame an import cycle if the stack ends while a provider names its class", async () => {
    const { App } = await load(`
      import type { Make } from "reactor-di";
      @module export class App { declare db: Make<object, GlobalDb>; }`);
    const overflow = () => overflow() + 1;
    Object.defineProperty(globalThis, "GlobalDb", { get: overflow, configurable: true });
    try {
      expect(() => new App().db).to.throw(RangeError);
    } finally {
      delete globalThis.GlobalDb;
    }
  });
});
