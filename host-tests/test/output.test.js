import { expect } from "chai";
import { useProject } from "../runner/project.js";

describe("generated code", () => {
  const project = useProject("output");

  describe("adds no branch to a fully tested component", () => {
    const vitest = (provider) =>
      `vitest run --coverage.enabled --coverage.provider=${provider} --coverage.include=covered/*.ts --coverage.reporter=json-summary`;
    const jest = (transform, provider) =>
      `jest --config ${transform}.json --cacheDirectory node_modules/.cache/jest --coverage --coverageProvider=${provider} --collectCoverageFrom=covered/*.ts --coverageReporters=json-summary`;
    const RUNS = [
      ...["babel", "swc"].flatMap((COMPILER) =>
        ["v8", "istanbul"].map((provider) => [
          `Vitest, ${provider}, ${COMPILER}`,
          vitest(provider),
          { COMPILER },
        ]),
      ),
      ...["babel-jest", "swc-jest"].flatMap((transform) =>
        ["v8", "babel"].map((provider) => [`Jest, ${provider}, ${transform}`, jest(transform, provider), {}]),
      ),
    ];

    for (const [title, line, env] of RUNS) {
      for (const file of ["by-hand", "by-module"]) {
        it(`${title}: ${file}`, async () => {
          await project().run(`${line} test/${file}.test.ts`, { env });
          const { branches } = JSON.parse(project().read("coverage/coverage-summary.json")).total;
          // The component has one conditional of its own.
          expect(branches.total).to.be.at.least(2);
          expect(branches.covered).to.equal(branches.total);
        });
      }
    }
  });

  const PRINTED = "localhost localhost localhost localhost 80";

  for (const COMPILER of ["babel", "swc"]) {
    for (const [bundler, line] of Object.entries({ Rollup: "rollup --config", Vite: "vite build" })) {
      it(`from ${COMPILER} lets ${bundler} drop the classes that nothing uses`, async () => {
        await project().run(line, { env: { COMPILER } });
        expect(
          project()
            .read("dist/main.js")
            .match(/.*unused.*/gi),
        ).to.equal(null);
        expect(await project().run("node dist/main.js")).to.equal(PRINTED);
      });
    }

    it(`from ${COMPILER} keeps its descriptions through every minifier`, async () => {
      await project().run("rollup --config", { env: { COMPILER } });
      await project().run("node minify.js");
      for (const minifier of ["esbuild", "oxc", "swc", "terser"])
        expect(await project().run(`node dist/${minifier}.js`), minifier).to.equal(PRINTED);
    });
  }
});
