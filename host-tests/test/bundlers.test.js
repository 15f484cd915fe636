import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { HOSTS } from "../runner/nodes.js";
import { DIAGNOSTIC, GREETING, MISTAKE, useProject } from "../runner/project.js";
import { itCompiles } from "../runner/tool.js";

const PACK = "--mode production --devtool source-map --output-path dist";
const ROLL = "--config --sourcemap --dir dist";

const BUNDLERS = {
  webpack: { build: [`webpack ${PACK}`] },
  Rspack: { build: [`rspack build ${PACK}`] },
  "Rollup 4": { build: [`node node_modules/rollup/dist/bin/rollup ${ROLL}`] },
  "Rollup 5": { build: [`node node_modules/rollup-5/dist/bin/rollup ${ROLL}`], node: 24 },
  Rolldown: { build: [`rolldown ${ROLL}`] },
  esbuild: { build: ["node esbuild.js"] },
  tsup: { build: ["tsup --sourcemap"], node: 24 },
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

  for (const [name, tool] of Object.entries(BUNDLERS)) {
    describe(name, () => itCompiles(project, { run, ...tool }));
  }

  describe("tsup with emitDecoratorMetadata, which gives every file to SWC", () => {
    before(() => project().write(".swcrc", readFileSync(join(HOSTS, "projects/swc/.swcrc"))));
    after(() => rmSync(project().path(".swcrc")));
    itCompiles(project, { build: ["tsup --sourcemap --config tsup-metadata.config.js"], run, node: 24 });
  });

  it("esbuild follows edits in watch mode, and recovers from a mistake", async () => {
    const watcher = project().start("node esbuild-watch.js");
    const builds = (count) => watcher.prints(new RegExp(`(build finished[^]*?){${count}}`));
    const greeting = () => project().run("node watched/main.js");
    try {
      await builds(1);
      await project().whileEdited(MISTAKE, () => builds(2));
      expect(watcher.output()).to.include(DIAGNOSTIC);
      await builds(3);
      expect(await greeting()).to.equal(GREETING);
      await project().whileEdited(["src/greeter.ts", "Hello from", "Edited at"], async () => {
        await builds(4);
        expect(await greeting()).to.equal(GREETING.replace("Hello from", "Edited at"));
      });
    } finally {
      await watcher.stop();
    }
  });
});
