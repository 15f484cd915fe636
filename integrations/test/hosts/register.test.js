import nodeModule from "node:module";
import { expect } from "chai";
import { scratchFolder, writeFiles } from "../../../spec/runner/project.js";
import { APP, COMPILER_NAMES, node } from "./samples.js";

// Node's hooks differ from version to version, so `npm run test:hosts` runs this file on each.

function register(manifest, files) {
  const folder = scratchFolder();
  writeFiles(folder, { "package.json": JSON.stringify(manifest), ...files });
  return node(folder, "--import", "reactor-di/register", Object.keys(files).at(-1));
}

const tsconfig = (compilerOptions) => `// A comment\n${JSON.stringify({ compilerOptions })}`;

for (const compiler of COMPILER_NAMES) {
  for (const type of ["module", "commonjs"]) {
    describe(`reactor-di/register, with ${compiler}, in a package of type ${type}`, () => {
      const run = (files) => register({ type, "reactor-di": { compiler } }, files);

      it("finds files as tsc does, and runs all of TypeScript", () => {
        const result = run({
          "tsconfig.json": tsconfig({ paths: { "@/*": ["./lib/*"] } }),
          "lib/car.ts": APP,
          "lib/index.ts": "export enum Gear { Low = 1 }\nexport interface Unused {}",
          "lib/both.ts": `export const origin = "source";`,
          "lib/both.js": type === "module" ? `export const origin = "built";` : `exports.origin = "built";`,
          "main.ts": `#!/usr/bin/env node
import { Car } from "./lib/car.js";
import { Car as Aliased } from "@/car";
import { Gear, Unused } from "./lib";
import { origin } from "./lib/both.js";
class Driver { constructor(readonly car: Car) {} }
{ using key = { [Symbol.dispose]: () => console.log("parked") }; }
import("./lib/car").then((later) => {
  console.log(new Driver(new Car()).car.engine.power, Gear.Low, origin, Aliased === Car, later.Car === Car);
});`,
        });
        expect(result).to.deep.equal({ status: 0, output: "parked\n7 1 source true true" });
      });

      it("shows the user's line in a stack trace", () => {
        const { output } = run({
          "car.ts": APP.replace("power: number = 7;", `constructor() { throw new Error("stalled"); }`),
          "main.ts": `import { Car } from "./car.js";\n\ninterface A {}\n\nnew Car().engine;`,
        });
        expect(output).to.match(/Error: stalled\n.*car\.ts:4:[^]*car\.ts:9:[^]*main\.ts:5:/);
      });

      it("follows the decorator and JSX settings of tsconfig.json", () => {
        const source = `${APP}
const h = (tag: string) => tag;
const note = (_: unknown, about: unknown) => console.log(typeof about);
class Other { @note field = 1; static { console.log(<p />); } #hidden() {} }`;
        for (const experimentalDecorators of [true, false]) {
          const settings = tsconfig({
            experimentalDecorators,
            target: "es2020",
            jsx: "react",
            jsxFactory: "h",
          });
          const { output } = run({ "tsconfig.json": settings, "main.tsx": source });
          expect(output.split("\n"), output).to.have.members([
            experimentalDecorators ? "string" : "object",
            "p",
          ]);
        }
      });
    });
  }

  describe(`reactor-di/register, with ${compiler}, across module formats`, () => {
    const run = (files) => register({ "reactor-di": { compiler } }, files);

    it("gives CommonJS the real require, and runs it once", () => {
      const { output } = run({
        "cycle.ts": `import "./main.js";`,
        "main.ts": `import "./cycle.js";\nconsole.log(typeof require.cache, require.main === module, typeof require("chai").expect);`,
      });
      // Node 22.12 itself warns about every `require` of an ES module.
      expect(output.replace(/\n\(node:\d+\) ExperimentalWarning: CommonJS module .*\n.*\n.*/, "")).to.equal(
        "object true function",
      );
    });

    it("imports names from CommonJS", () => {
      const { output } = run({
        "car.cts": APP,
        "main.mts": `import { Car } from "./car.cjs";\nconsole.log(await new Car().engine.power);`,
      });
      expect(output).to.equal("7");
    });

    it("requires an ES module, where Node lets a hook do that", () => {
      const { output } = run({
        "car.mts": APP,
        "main.cts": `import { Car } from "./car.mjs";\nconsole.log(new Car().engine.power);`,
      });
      expect(output).to.match(
        nodeModule.registerHooks ? /^7$/ : /cannot require\. Import it, or use Node 22\.15/,
      );
    });

    it("compiles decorators in JavaScript", () => {
      const { output } = run({
        "main.mjs": `import { cached } from "reactor-di";
class A { @cached get list() { return []; } }
const a = new A();
console.log(a.list === a.list);`,
      });
      expect(output).to.equal("true");
    });

    it("lowers `await using` in such a file, and keeps its imports and lines", () => {
      const { output } = run({
        "effect.mjs": `console.log("imported");\nexport const unused = 1;`,
        "main.mjs": `import { cached } from "reactor-di";
import { unused } from "./effect.mjs";
class A { @cached get file() { return { [Symbol.asyncDispose]: async () => console.log("closed") }; } }
{ await using file = new A().file; }
console.log(new Error().stack.split("\\n")[1]);`,
      });
      expect(output).to.match(/^imported\nclosed\n.*main\.mjs:5:/);
    });
  });
}

for (const type of ["module", "commonjs"]) {
  describe(`reactor-di/register, in a package of type ${type}`, () => {
    const run = (files, options = {}) => register({ type, "reactor-di": options }, files);

    it("follows importSources in package.json", () => {
      const files = {
        "di.ts": `export * from "reactor-di";`,
        "main.ts": `${APP.replace("reactor-di", "./di.js")}console.log(new Car().engine.power);`,
      };
      expect(run(files, { importSources: ["./di.js"] }).output).to.equal("7");
    });

    it("reaches worker threads", () => {
      const { output } = run({
        "worker.ts": `${APP}console.log(new Car().engine.power);`,
        "main.ts": `import { Worker } from "node:worker_threads";\nnew Worker("./worker.ts");`,
      });
      expect(output).to.equal("7");
    });

    it("finds a worker's source by the name of its output", () => {
      const { output } = run({
        "worker.mts": `${APP}console.log(new Car().engine.power);`,
        "main.ts": `import { Worker } from "node:worker_threads";\nnew Worker("./worker.mjs");`,
      });
      expect(output).to.equal("7");
    });
  });
}

describe("reactor-di/register", () => {
  it("lets node:test mock a TypeScript file", () => {
    const folder = scratchFolder();
    writeFiles(folder, {
      "package.json": JSON.stringify({ type: "module" }),
      "clock.ts": `export const now: string = "real";`,
      "user.ts": `export { now } from "./clock.js";`,
      "main.ts": `import { mock } from "node:test";
const mocked = mock.module("./clock.js", { namedExports: { now: "mocked" } });
const { now } = await import("./user.js");
mocked.restore();
console.log(now, (await import("./clock.js")).now);`,
    });
    const flags = ["--experimental-test-module-mocks", "--no-warnings", "--import", "reactor-di/register"];
    expect(node(folder, ...flags, "main.ts").output).to.equal("mocked real");
  });

  it("names the package.json with a bad option", () => {
    const { status, output } = register({ "reactor-di": { compiler: "tsc" } }, { "main.ts": "" });
    expect(status).to.not.equal(0);
    expect(output).to.match(/"reactor-di" in .*package\.json: compiler cannot be 'tsc'/);
  });

  it("refuses a Deno that has no hooks", () => {
    const folder = scratchFolder();
    writeFiles(folder, { "old.cjs": `globalThis.Deno = {}; delete require("node:module").registerHooks;` });
    const { output } = node(folder, "--require", "./old.cjs", "--import", "reactor-di/register", "old.cjs");
    expect(output).to.include("NO_COMPILER").and.include("deno upgrade");
  });

  it("names a tsconfig.json that cannot be used", () => {
    const { output } = register({}, { "tsconfig.json": `{ "extends": "./absent.json" }`, "main.ts": "" });
    expect(output).to.match(/tsconfig\.json cannot be used: .*absent\.json.*Correct it/);
  });

  it("leaves an import that finds nothing to Node", () => {
    const { output } = register({ type: "module" }, { "main.ts": `import "./absent.js";` });
    expect(output).to.include("ERR_MODULE_NOT_FOUND").and.include("absent.js");
  });
});
