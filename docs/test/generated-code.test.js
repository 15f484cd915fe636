import { expect } from "chai";
import { COMPILERS } from "../../spec/runner/compilers.js";
import { firstBlockOf } from "./pages.js";

/** Leaves out what a printer chooses: white space, comments, semicolons, trailing commas, and `(x) =>` or `x =>`. */
const squeeze = (code) =>
  code.replaceAll(/\((\w+)\) ?=>/g, "$1 =>").replaceAll(/\/\/.*|\/\*.*?\*\/|,(?=\s*[})])|[\s;]/g, "");

describe("the samples of generated code", () => {
  for (const page of ["README.md", "spec/generated-code.md"]) {
    for (const compiler of COMPILERS) {
      it(`are what ${compiler.name} gives for the first program in ${page}`, () => {
        const generated = squeeze(compiler.rewrite(firstBlockOf(page, "ts").code, "main.ts"));
        for (const part of firstBlockOf(page, "js").code.split("// …"))
          expect(generated).to.include(squeeze(part));
      });
    }
  }
});
