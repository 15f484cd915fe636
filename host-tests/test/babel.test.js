import { expect } from "chai";
import { itChangesNothingElse } from "../runner/comparison.js";
import { DIAGNOSTIC, FOREIGN, GREETING, MISTAKE, QUICK_START, useProject } from "../runner/project.js";
import { expectFixturesToPass } from "../runner/suites.js";

for (const [major, node] of [
  [7, 20],
  [8, 24],
]) {
  describe(`Babel ${major}`, () => {
    const project = useProject(`babel-${major}`);
    const run = (line) => project().run(line, { node });
    const BUILD = "babel src --extensions .ts --out-dir dist";
    const REGISTER = "node --import reactor-di/register";

    it("builds with babel.config.json", async () => {
      expect(await run("babel --version")).to.include(`@babel/core ${major}.`);
      await run(BUILD);
      expect(await run("node dist/quick-start.js")).to.equal(QUICK_START);
      expect(await run("node dist/main.js")).to.equal(GREETING);
    });

    it("fails the build at a mistake", async () => {
      const output = await project().whileEdited(MISTAKE, () => project().fail(BUILD, { node }));
      expect(output).to.include(DIAGNOSTIC).and.include("greeter.ts");
    });

    for (const style of ["legacy", "standard"]) {
      it(`keeps another library's ${style} decorators working`, async () => {
        project().add(`${style}.ts`, style);
        await run(`babel ${style} --extensions .ts --out-dir dist --config-file ./${style}.config.json`);
        expect(await run(`node dist/${style}.js`)).to.equal(FOREIGN);
      });

      it(`lowers ${style} decorators for reactor-di/register`, async () => {
        project().add(`${style}.ts`, style);
        const compilerOptions = { experimentalDecorators: style === "legacy" };
        project().write(`${style}/tsconfig.json`, JSON.stringify({ compilerOptions }));
        expect(await run(`${REGISTER} ${style}/${style}.ts`)).to.equal(FOREIGN);
      });
    }

    it(`stands in for ${major === 7 ? "an @swc/core that is too old" : "a missing @swc/core"}`, async () => {
      expect(await run(`${REGISTER} src/main.ts`)).to.equal(GREETING);
      const forced = ["package.json", "{", `{ "reactor-di": { "compiler": "swc" },`];
      const output = await project().whileEdited(forced, () =>
        project().fail(`${REGISTER} src/main.ts`, { node }),
      );
      expect(output).to.match(
        major === 7 ? /@swc\/core 1\.15\.\d+ is not 1\.16\.20/ : /@swc\/core is not installed/,
      );
    });

    itChangesNothingElse(project, {
      build:
        "babel src --extensions .ts,.js,.cjs --out-dir dist --source-maps --config-file ./standard.config.json",
      without: ["standard.config.json", `"reactor-di/babel-plugin",`, ""],
      isBarePlugin: true,
      node,
    });

    if (major === 8) it("passes every fixture", () => expectFixturesToPass(project(), "Babel", "8."));
  });
}
