import { expect } from "chai";
import { COMPILERS } from "../runner/compilers.js";
import { readFixtures, resultOf, SET_UPS } from "../runner/fixtures.js";
import { buildProject } from "../runner/project.js";
import { expectSameTree } from "../runner/trees.js";

for (const fixture of readFixtures()) {
  const { name, files, expected, options, needs, isError } = fixture;

  describe(`fixture ${name}`, () => {
    for (const compiler of COMPILERS) {
      it(`${compiler.name} gives the expected ${isError ? "errors" : "output"}`, () => {
        const result = resultOf(compiler, fixture);
        expect("errors.txt" in result, result["errors.txt"]).to.equal(isError);
        expect(Object.keys(result), "the files that changed").to.have.members(Object.keys(expected));
        for (const [file, text] of Object.entries(result)) {
          if (isError) expect(text).to.equal(expected[file]);
          else expectSameTree(text, expected[file], file, needs);
        }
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
