import { expect } from "chai";
import { DIAGNOSTIC, GREETING, MISTAKE, useProject } from "../runner/project.js";

const PACK = "--mode production --devtool source-map --output-path";
const ROLL = "--config --sourcemap --dir";

const BUNDLERS = {
  webpack: { line: `webpack ${PACK}` },
  Rspack: { line: `rspack build ${PACK}` },
  "Rollup 4": { line: `node node_modules/rollup/dist/bin/rollup ${ROLL}` },
  "Rollup 5": { line: `node node_modules/rollup-5/dist/bin/rollup ${ROLL}`, node: 24 },
  Rolldown: { line: `rolldown ${ROLL}` },
};

describe("bundlers", () => {
  const project = useProject("bundlers");

  for (const [name, { line, node }] of Object.entries(BUNDLERS)) {
    describe(name, () => {
      const folder = name.replace(" ", "-");
      const build = `${line} ${folder}`;

      it("builds a bundle that runs", async () => {
        await project().run(build, { node });
        expect(await project().run(`node ${folder}/main.js`)).to.equal(GREETING);
        expect(project().has(".swc")).to.equal(false);
      });

      it("maps a stack trace to the user's line", async () => {
        const throwing = ["src/app.ts", "return ++this.#tickets;", `throw new Error("sold out");`];
        await project().whileEdited(throwing, () => project().run(build, { node }));
        expect(await project().fail(`node --enable-source-maps ${folder}/main.js`)).to.match(
          /at .*app\.ts:14:/,
        );
      });

      it("fails the build at a mistake", async () => {
        const output = await project().whileEdited(MISTAKE, () => project().fail(build, { node }));
        expect(output).to.include(DIAGNOSTIC).and.include("greeter.ts");
      });
    });
  }
});
