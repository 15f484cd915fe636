import { join } from "node:path";
import { expect } from "chai";
import { COMPILERS } from "../../../spec/runner/compilers.js";
import { typeErrors } from "../../../spec/runner/types.js";
import { buildSuite } from "./nest/build.js";

// The tests are in TypeScript, since they need decorators. `host-tests` runs them against Nest 11 too.
for (const compiler of COMPILERS) {
  const { describeMount } = await buildSuite(compiler).load("suite.js");
  describe(`reactor-di/nest, through ${compiler.name}`, describeMount);
}

describe("the types of reactor-di/nest", () => {
  it("accept sound declarations and refuse the others", () => {
    expect(typeErrors([join(import.meta.dirname, "nest/typed.ts")])).to.equal("");
  });
});
