import { expect } from "chai";
import fc from "fast-check";
import { programs } from "../random/grammar.js";
import { Model } from "../random/model.js";
import { print } from "../random/print.js";
import { load, observe, OPTIONS } from "../random/world.js";
import { COMPILERS } from "../runner/compilers.js";
import { diagnosticsIn } from "../runner/fixtures.js";
import { expectSameTree } from "../runner/trees.js";

const RUNS = Number(process.env.RANDOM_RUNS ?? 300);
const SEED = Number(process.env.RANDOM_SEED ?? 1);

/** Tells whether the file compiles. */
function expectAgreement(name, text, needs) {
  const [first, second] = COMPILERS.map((compiler) => {
    try {
      return compiler.rewrite(text, name, OPTIONS, needs);
    } catch (error) {
      return diagnosticsIn(error);
    }
  });
  if (typeof first === "string" && typeof second === "string") {
    expectSameTree(second, first, name, needs);
    return true;
  }
  expect(second).to.deep.equal(first);
  expect(first.join()).to.not.include("INTERNAL");
  return false;
}

function expectModelled(program, files, tally) {
  const model = new Model(program);
  const predicted = observe(model, program);
  tally.paths += model.paths;
  if (predicted.at(-1).includes("UNMODELLED")) predicted.pop();
  const seen = observe(load(files, program.setUp), program, predicted.length);
  expect(seen).to.deep.equal(predicted);
  for (const line of seen) {
    const outcome =
      /: (MISSING|CYCLE|\w+Error)/.exec(line)?.[1] ?? (line.includes("list #") ? "list" : "value");
    tally[outcome] = (tally[outcome] ?? 0) + 1;
  }
}

describe("random programs", () => {
  it("compile alike through both plugins, and do what the model says", function () {
    this.timeout(RUNS * 2000);
    const tally = { ran: 0, refused: 0, paths: 0 };
    const holds = (program) => {
      const files = print(program);
      try {
        const compiles = Object.entries(files).map(([name, text]) =>
          expectAgreement(name, text, program.setUp),
        );
        expect(!compiles.includes(false), "whether it compiles").to.equal(!program.mistakes);
        if (!program.mistakes) expectModelled(program, files, tally);
        tally[program.mistakes ? "refused" : "ran"]++;
      } catch (error) {
        error.message += `\n${JSON.stringify(program.setUp)}\n${Object.values(files).join("\n\n")}`;
        throw error;
      }
    };
    const { failed, errorInstance } = fc.check(fc.property(programs, holds), { numRuns: RUNS, seed: SEED });
    if (failed) throw errorInstance;
    if (process.env.RANDOM_RUNS) console.log(tally);
    // A generator that stopped reaching these would make the test hollow.
    for (const outcome of ["ran", "refused", "value", "list", "paths", "MISSING", "CYCLE"])
      expect(tally[outcome], outcome).to.be.above(0);
  });
});
