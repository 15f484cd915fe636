import { join } from "node:path";
import { expect } from "chai";
import { CASES, expectTscToAgree, writeCases } from "../../integrations/test/hosts/imports.js";
import { HOSTS, NODES } from "../runner/nodes.js";
import {
  DIAGNOSTIC,
  GREETING,
  MISTAKE,
  QUICK_START,
  THROWING,
  THROWN_AT,
  useProject,
} from "../runner/project.js";
import { expectSuitesToPass } from "../runner/suites.js";
import { outsideFolder } from "../runner/tarball.js";

describe("Jest", () => {
  const project = useProject("jest");
  before(() => project().add("app.test.ts", "test"));

  for (const transform of ["babel-jest", "swc-jest"]) {
    for (const node of NODES) {
      it(`passes with ${transform} on Node ${node}`, async () => {
        const line = `jest --config ${transform}.json --no-cache --cacheDirectory node_modules/.cache/jest --json`;
        expect(JSON.parse(await project().run(line, { node }))).to.include({
          success: true,
          numPassedTests: 4,
        });
      });
    }
  }

  it("keeps the decorator metadata that TypeORM needs, with swc-jest", async () => {
    const line = "jest --config swc-jest.json --no-cache --testRegex typeorm/entities.ts --json";
    expect(JSON.parse(await project().run(line, { node: 24 }))).to.include({
      success: true,
      numPassedTests: 1,
    });
  });

  it("passes with ts-jest behind reactor-di/transform, and shows the user's line", async () => {
    const line = "jest --config ts-jest.json --no-cache --cacheDirectory node_modules/.cache/jest";
    expect(JSON.parse(await project().run(`${line} --json`))).to.include({
      success: true,
      numPassedTests: 3,
    });
    expect(await project().whileEdited(THROWING, () => project().fail(line))).to.match(THROWN_AT);
  });
});

describe("Node", () => {
  const project = useProject("node");
  before(() => project().add("app.test.ts", "test"));

  for (const node of NODES) {
    for (const type of ["module", "commonjs"]) {
      describe(`${node}, in a package of type ${type}`, () => {
        const inPackage = (action) =>
          type === "module"
            ? action()
            : project().whileEdited(["package.json", `"module"`, `"${type}"`], action);
        const run = (line) => inPackage(() => project().run(line, { node }));

        it("runs TypeScript with reactor-di/register", async () => {
          expect(await run("node --version")).to.include(`v${node}.`);
          expect(await run("node --import reactor-di/register src/quick-start.ts")).to.equal(QUICK_START);
          expect(await run("node --import reactor-di/register src/main.ts")).to.equal(GREETING);
          expect(await run("node --require reactor-di/register src/main.ts")).to.equal(GREETING);
          expect(project().has(".swc")).to.equal(false);
        });

        it("stops at a mistake, also under mocha", async () => {
          for (const line of ["node --import reactor-di/register src/main.ts", "mocha"]) {
            const output = await project().whileEdited(MISTAKE, () =>
              inPackage(() => project().fail(line, { node })),
            );
            expect(output).to.include(DIAGNOSTIC).and.include("greeter.ts");
          }
        });

        it("passes with mocha", async () => {
          expect(JSON.parse(await run("mocha --reporter json")).stats).to.include({ passes: 3, failures: 0 });
        });
      });
    }

    it(`${node} passes the tests of reactor-di/register`, async () => {
      const suites = ["register", "resolution"].map((name) => `integrations/test/hosts/${name}.test.js`);
      await expectSuitesToPass(project(), suites, node);
    });
  }

  it("expects of baseUrl, and of every other import, what TypeScript 6 does", () => {
    const folder = outsideFolder("imports");
    writeCases(folder);
    expectTscToAgree(join(HOSTS, "node_modules/typescript-6/bin/tsc"), folder, CASES);
  });

  it("20 passes with Vitest 4", async () => {
    const report = JSON.parse(await project().run("vitest run --reporter json"));
    expect(report).to.include({ success: true, numPassedTests: 3 });
  });
});
