import { cpSync } from "node:fs";
import { expect } from "chai";
import { buildSuite } from "../../integrations/test/adapters/nest/build.js";
import { swc } from "../../spec/runner/compilers.js";
import { useProject } from "../runner/project.js";
import { tarball } from "../runner/tarball.js";
import { itCompiles } from "../runner/tool.js";

describe("Nest CLI, beside Nest's own decorators", () => {
  const project = useProject("nest");
  itCompiles(project, { build: ["nest build"], run: "node --enable-source-maps dist/nest.js", node: 24 });
});

// `npm test` runs the same tests against Nest 12, as ES modules.
describe("reactor-di/nest, as CommonJS", () => {
  const project = useProject("nest-11");

  before(() => {
    cpSync(buildSuite(swc, { module: "commonjs" }).folder, project().path("suite"), { recursive: true });
    project().write("mount.test.js", `describe("mount", require("./suite/suite.js").describeMount);`);
  });

  async function expectSuiteToPass() {
    const { stats } = JSON.parse(await project().run("mocha --timeout 60000 --reporter json mount.test.js"));
    expect(stats.passes).to.be.above(0).and.equal(stats.tests);
  }

  async function installNest(version) {
    const names = ["common", "core", "testing", "platform-express", "platform-fastify"];
    const packages = names.map((name) => `@nestjs/${name}@${version}`);
    await project().install(["--legacy-peer-deps", ...packages, (await tarball()).path]);
  }

  it("passes the adapter's tests on Nest 11.2", expectSuiteToPass);

  it("passes them on Nest 11.0", async () => {
    await installNest("11.0.1");
    await expectSuiteToPass();
  });

  it("says that Nest 10 is too old", async () => {
    await installNest("10.4.22");
    const output = await project().fail(["node", "--eval", `require("reactor-di/nest").mount(class {})`]);
    expect(output).to.include("reactor-di/nest needs NestJS 11 or later");
  });
});
