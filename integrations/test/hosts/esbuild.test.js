import { createRequire } from "node:module";
import { expect } from "chai";
import { build } from "esbuild";
import reactorDi from "reactor-di/esbuild";
import { scratchFolder, writeFiles } from "../../../spec/runner/project.js";
import { APP, COMPILER_NAMES, node } from "./samples.js";

/** Bundles the last of the files, and gives what it prints. */
async function bundleAndRun(files, settings) {
  const folder = scratchFolder();
  writeFiles(folder, files);
  const entryPoints = [Object.keys(files).at(-1)];
  const common = { bundle: true, outfile: "out.cjs", sourcemap: true, logLevel: "silent" };
  await build({ absWorkingDir: folder, entryPoints, ...common, ...settings });
  return node(folder, "--enable-source-maps", "out.cjs").output;
}

for (const compiler of COMPILER_NAMES) {
  describe(`reactor-di/esbuild, with ${compiler}`, () => {
    const plugins = [reactorDi({ compiler, importSources: ["./di.js"] })];

    it("compiles each kind of file, and heeds the user's loaders", async () => {
      const getter = (value) =>
        `import { cached } from "./di.js";\nexport default new (class { @cached get a() { return ${value}; } })().a;`;
      const output = await bundleAndRun(
        {
          "di.ts": `export * from "reactor-di";`,
          "a.mts": getter("<number>1"),
          "b.tsx": getter("<p /> as string"),
          "c.js": getter("<i />"),
          "d.cts": getter("4"),
          "e.ts": getter("5"),
          "main.ts": `import a from "./a.mjs"; import b from "./b"; import c from "./c"; import d from "./d.cts";
import e from "./e.ts" with { type: "text" };
console.log(a, b, c, d.includes("@cached"), e.includes("@cached"));`,
        },
        { plugins, jsxFactory: "String", loader: { ".js": "jsx", ".cts": "text" } },
      );
      expect(output).to.equal("1 p i true true");
    });

    it("maps a stack trace to a file with an awkward name", async () => {
      const car = APP.replace("power: number = 7;", `constructor() { throw new Error("stalled"); }`);
      const files = { "my cars/50% #1.ts": `${car}new Car().engine;` };
      const output = decodeURIComponent((await bundleAndRun(files, { plugins })).replaceAll("% ", "%25 "));
      expect(output).to.match(/Error: stalled\n.*project-\w+.my cars.50% #1\.ts:4:/);
    });

    it("reports a mistake as an error of the build", async () => {
      const files = { "car.ts": APP.replace("@module", "@module @module") };
      const { errors } = await bundleAndRun(files, { plugins }).catch((failure) => failure);
      expect(errors).to.have.lengthOf(1);
      expect(errors[0].text).to.include("DUPLICATE_DECORATOR at 7:9").and.include("car.ts");
    });
  });
}

describe("reactor-di/esbuild", () => {
  it("can be required, and refuses an unknown option", () => {
    const required = createRequire(import.meta.url)("reactor-di/esbuild").default;
    expect(() => required({ filter: /a/ })).to.throw(`reactor-di/esbuild: There is no option "filter"`);
  });
});
