import { expect } from "chai";
import { describeCompiled } from "../program.js";

describeCompiled("A read", ({ load }) => {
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
});
