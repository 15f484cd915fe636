import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { HOSTS } from "../runner/nodes.js";
import { useProject } from "../runner/project.js";
import { itCompiles, itFollowsEdits } from "../runner/tool.js";

const PACK = "--mode production --devtool source-map --output-path dist";
const ROLL = "--config --sourcemap --dir dist";

const BUNDLERS = {
  webpack: { build: [`webpack ${PACK}`] },
  Rspack: { build: [`rspack build ${PACK}`] },
  "Rollup 4": { build: [`node node_modules/rollup/dist/bin/rollup ${ROLL}`] },
  "Rollup 5": { build: [`node node_modules/rollup-5/dist/bin/rollup ${ROLL}`], node: 24 },
  Rolldown: { build: [`rolldown ${ROLL}`] },
  esbuild: { build: ["node esbuild.js"], watch: "node esbuild-watch.js" },
  tsup: {
    build: ["tsup --sourcemap"],
    watch: ["tsup", "--watch", "src", "--onSuccess", "node dist/main.js"],
    node: 24,
  },
  tsdown: { build: ["tsdown --sourcemap"], run: "node --enable-source-maps dist/main.mjs", node: 24 },
  "tsc, after reactor-di/transform": {
    build: ["node precompile.js", "tsc --noCheck -p generated.tsconfig.json"],
    node: 24,
  },
};

describe("bundlers", () => {
  const project = useProject("bundlers");
  const run = "node --enable-source-maps dist/main.js";
  beforeEach(() => rmSync(project().path("dist"), { recursive: true, force: true }));

  for (const [name, { watch, ...tool }] of Object.entries(BUNDLERS)) {
    describe(name, () => {
      itCompiles(project, { run, ...tool });
      if (watch) itFollowsEdits(project, watch, { node: tool.node });
    });
  }

  describe("tsup with emitDecoratorMetadata, which gives every file to SWC", () => {
    before(() => project().write(".swcrc", readFileSync(join(HOSTS, "projects/swc/.swcrc"))));
    after(() => rmSync(project().path(".swcrc")));
    itCompiles(project, { build: ["tsup --sourcemap --config tsup-metadata.config.js"], run, node: 24 });
  });

  it("tsdown writes declarations from the source, with nothing generated in them", async () => {
    const compilerOptions = { module: "nodenext", declaration: true, isolatedDeclarations: true };
    project().write("dts.tsconfig.json", JSON.stringify({ compilerOptions, include: ["src"] }));
    await project().run("tsdown src/app.ts --dts --tsconfig dts.tsconfig.json", { node: 24 });
    expect(project().read("dist/app.d.mts")).to.include("greeter: Greeter;").and.not.include("reactor-di");
  });
});
