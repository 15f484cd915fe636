import { expect } from "chai";
import { itChangesNothingElse } from "../runner/comparison.js";
import { NODES } from "../runner/nodes.js";
import {
  DIAGNOSTIC,
  FOREIGN,
  GREETING,
  MISTAKE,
  Project,
  QUICK_START,
  useProject,
} from "../runner/project.js";
import { pack, tarball } from "../runner/tarball.js";

describe("@swc/cli with .swcrc", () => {
  const project = useProject("swc");

  async function build(folder, type, flags = "") {
    await project().run(`swc src --out-dir ${folder} --strip-leading-paths -C module.type=${type}${flags}`);
    project().write(
      `${folder}/package.json`,
      JSON.stringify({ type: type === "es6" ? "module" : "commonjs" }),
    );
  }

  for (const type of ["es6", "commonjs"]) {
    it(`builds to ${type} modules`, async () => {
      await build(type, type);
      expect(project().read(`${type}/app.js`).includes("require(")).to.equal(type === "commonjs");
      for (const node of NODES) {
        expect(await project().run(`node ${type}/quick-start.js`, { node })).to.equal(QUICK_START);
        expect(await project().run(`node ${type}/main.js`, { node })).to.equal(GREETING);
      }
      expect(project().has(".swc")).to.equal(false);
    });
  }

  for (const [style, flags] of Object.entries({
    legacy: " -C jsc.transform.legacyDecorator=true",
    standard: " -C jsc.transform.decoratorVersion=2023-11",
  })) {
    it(`keeps another library's ${style} decorators working`, async () => {
      project().add(`${style}.ts`, "foreign");
      await project().run(`swc foreign/${style}.ts --out-file foreign/${style}.js${flags}`);
      expect(await project().run(`node foreign/${style}.js`)).to.equal(FOREIGN);
    });

    for (const type of ["es6", "commonjs"]) {
      it(`names runPluginFirst if the plugin runs too late (${style} decorators, ${type})`, async () => {
        await project().whileEdited([".swcrc", `"runPluginFirst": true,`, ""], () =>
          build("late", type, flags),
        );
        for (const file of ["quick-start", "main"]) {
          const output = await project().fail(`node late/${file}.js`);
          expect(output).to.include("NOT_COMPILED").and.include("runPluginFirst");
        }
      });
    }
  }

  it("fails the build at a mistake", async () => {
    const output = await project().whileEdited(MISTAKE, () => project().fail("swc src --out-dir broken"));
    expect(output).to.include(DIAGNOSTIC).and.include("greeter.ts");
  });

  itChangesNothingElse(project, {
    build: "swc src --out-dir dist --source-maps",
    without: [".swcrc", `["reactor-di/swc-plugin", {}]`, ""],
    isBarePlugin: true,
  });

  describe("a library that it has compiled, in an app with no plugin", () => {
    let app;

    before(async () => {
      await build("library/esm", "es6");
      await build("library/cjs", "commonjs");
      app = new Project("no-plugin");
      await app.install([(await tarball()).path, (await pack(project().path("library"))).path]);
    });
    after(() => app?.remove());

    for (const node of NODES) {
      it(`is imported and required on Node ${node}`, async () => {
        expect(await app.run("node import.js", { node })).to.equal(GREETING);
        expect(await app.run("node require.cjs", { node })).to.equal(GREETING);
      });

      it(`works across both copies of the runtime on Node ${node}`, async () => {
        expect(await app.run("node both.js", { node })).to.equal(`${GREETING}\n${GREETING}`);
      });
    }

    it("brings no compiler along, so reactor-di/register says what to install", async () => {
      expect(await app.fail("node --import reactor-di/register src/main.ts"))
        .to.include("@swc/core is not installed, and @babel/core is not installed")
        .and.include("npm install --save-dev @swc/core");
    });
  });
});
