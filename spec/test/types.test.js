import { join } from "node:path";
import { expect } from "chai";
import { readFixtures } from "../runner/fixtures.js";
import { typeErrors } from "../runner/types.js";

describe("the valid fixtures", () => {
  for (const decorators of ["standard", "legacy"]) {
    it(`type-check under strict, with ${decorators} decorators`, () => {
      const files = readFixtures()
        .filter(({ isError, needs }) => !isError && (needs.decorators ?? decorators) === decorators)
        .flatMap(({ folder, inputs }) =>
          inputs.filter((name) => !/\.jsx?$/.test(name)).map((name) => join(folder, name)),
        );
      expect(typeErrors(files, { experimentalDecorators: decorators === "legacy" })).to.equal("");
    });
  }
});
