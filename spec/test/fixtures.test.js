import { expect } from "chai";
import { COMPILERS } from "../runner/compilers.js";
import { readFixtures, resultOf, SET_UPS } from "../runner/fixtures.js";
import { buildProject } from "../runner/project.js";
import { treeOf } from "../runner/trees.js";

function comparable(files, needs) {
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      name === "errors.txt" ? text : treeOf(text, name, needs),
    ]),
  );
}

for (const fixture of readFixtures()) {
  const { name, files, expected, options, needs, isError } = fixture;

  describe(`fixture ${name}`, () => {
    for (const compiler of COMPILERS) {
      it(`${compiler.name} gives the expected ${isError ? "errors" : "output"}`, () => {
        const result = resultOf(compiler, fixture);
        expect("errors.txt" in result, result["errors.txt"]).to.equal(isError);
        expect(comparable(result, needs)).to.deep.equal(comparable(expected, needs));
      });

      for (const [title, setUp] of isError ? [] : Object.entries(SET_UPS)) {
        it(`${compiler.name} runs it: ${title}`, async () => {
          const project = buildProject(compiler, files, { ...setUp, ...needs, options });
          const checks = Object.values(await project.load("run.js"));
          expect(checks, "the exports of run.js").to.not.have.lengthOf(0);
          for (const check of checks) await check(project);
        });
      }
    }
  });
}
