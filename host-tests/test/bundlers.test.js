import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { VARIANTS } from "../runner/awkward-project.js";
import { itChangesNothingElse, outcomeOf, whileReplaced } from "../runner/comparison.js";
import { HOSTS } from "../runner/nodes.js";
import { useProject } from "../runner/project.js";
import { itCompiles, itFollowsEdits } from "../runner/tool.js";

const PACK = "--mode production --devtool source-map --output-path dist";
const ROLL = "--config --sourcemap --dir dist";

const LOADER = `{ test: /\\.tsx?$/, enforce: "pre", loader: "reactor-di/loader" },`;
const withoutPlugin = (config) => [config, /reactorDi\(\),?/, ""];

const BUNDLERS = {
  webpack: { build: [`webpack ${PACK}`], without: ["webpack.config.js", LOADER, ""], isBrowser: true },
  Rspack: { build: [`rspack build ${PACK}`], without: ["rspack.config.js", LOADER, ""], isBrowser: true },
  "Rollup 4": {
    build: [`node node_modules/rollup/dist/bin/rollup ${ROLL}`],
    without: withoutPlugin("rollup.config.js"),
  },
  "Rollup 5": {
    build: [`node node_modules/rollup-5/dist/bin/rollup ${ROLL}`],
    without: withoutPlugin("rollup.config.js"),
    node: 24,
  },
  Rolldown: { build: [`rolldown ${ROLL}`], without: withoutPlugin("rolldown.config.js"), isBrowser: true },
  esbuild: {
    build: ["node esbuild.js"],
    watch: "node esbuild-watch.js",
    without: withoutPlugin("esbuild.js"),
    isBrowser: true,
  },
  tsup: {
    build: ["tsup --sourcemap"],
    watch: ["tsup", "--watch", "src", "--onSuccess", "node dist/main.js"],
    without: withoutPlugin("tsup.config.js"),
    node: 24,
  },
  tsdown: {
    build: ["tsdown --sourcemap"],
    run: "node --enable-source-maps dist/main.mjs",
    without: withoutPlugin("tsdown.config.js"),
    node: 24,
  },
};

describe("bundlers", () => {
  const project = useProject("bundlers");
  const run = "node --enable-source-maps dist/main.js";
  beforeEach(() => rmSync(project().path("dist"), { recursive: true, force: true }));

  for (const [name, { watch, without, isBrowser, ...tool }] of Object.entries(BUNDLERS)) {
    describe(name, () => {
      itCompiles(project, { run, ...tool });
      if (watch) itFollowsEdits(project, watch, { node: tool.node });
      itChangesNothingElse(project, { build: tool.build[0], without, isBrowser, node: tool.node });
    });
  }

  describe("tsc, after reactor-di/transform", () => {
    const build = ["node precompile.js", "tsc --noCheck -p generated.tsconfig.json"];
    itCompiles(project, { build, run, node: 24 });

    it("is given files without our decorators as they are", async () => {
      const files = Object.assign({}, ...["foreign", "syntaxError"].map((name) => VARIANTS[name].files));
      const { files: generated } = await whileReplaced(project(), "src", files, () =>
        outcomeOf(project(), { build: build[0], outDir: "generated", node: 24 }),
      );
      expect(generated).to.deep.equal(files);
    });
  });

  describe("tsup with emitDecoratorMetadata, which gives every file to SWC", () => {
    before(() => project().write(".swcrc", readFileSync(join(HOSTS, "projects/swc/.swcrc"))));
    after(() => rmSync(project().path(".swcrc")));
    itCompiles(project, { build: ["tsup --sourcemap --config tsup-metadata.config.js"], run, node: 24 });
  });

  it("tsup stops if it gives our decorators to SWC before the plugin sees them", async () => {
    const output = await project().fail("tsup --tsconfig metadata.tsconfig.json", { node: 24 });
    expect(output).to.match(/NOT_COMPILED: .*app\.ts .* another plugin loaded it/);
  });

  it("webpack stops if the loader runs after the one that compiles decorators", async () => {
    const late = ["webpack.config.js", `enforce: "pre"`, `enforce: "post"`];
    const parser = `parser: { syntax: "typescript", decorators: true }`;
    const output = await project().whileEdited(late, () =>
      project().whileEdited(["webpack.config.js", "target:", `${parser}, target:`], () =>
        project().fail(`webpack ${PACK}`),
      ),
    );
    expect(output).to.include("NOT_COMPILED").and.include("run reactor-di before that tool");
  });

  it("tsdown writes declarations from the source, with nothing generated in them", async () => {
    const compilerOptions = { module: "nodenext", declaration: true, isolatedDeclarations: true };
    project().write("dts.tsconfig.json", JSON.stringify({ compilerOptions, include: ["src"] }));
    await project().run("tsdown src/app.ts --dts --tsconfig dts.tsconfig.json", { node: 24 });
    expect(project().read("dist/app.d.mts")).to.include("greeter: Greeter;").and.not.include("reactor-di");
  });
});
