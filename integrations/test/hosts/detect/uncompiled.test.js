import { join } from "node:path";
import { expect } from "chai";
import { transformSync } from "esbuild";
import { transform } from "reactor-di/transform";
import reactorDi from "reactor-di/vite";
import { COMPILERS } from "../../../../spec/runner/compilers.js";
import { scratchFolder, writeFiles } from "../../../../spec/runner/project.js";

const classWith = (decorator) => `export class A {\n  ${decorator} get a() { return 1; }\n}`;

describe("a decorator that the plugin would leave in the output", () => {
  let folder;
  before(() => {
    folder = scratchFolder();
    writeFiles(folder, {
      "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "@/*": ["./*"] } } }),
      "all.ts": `export * from "./loop.js"; export * from "reactor-di";`,
      "loop.ts": `export * from "./all.js";`,
      "named.js": `export { cached } from "./all.ts";`,
      "two-steps/index.ts": `import { cached as inner } from "reactor-di"; export { inner as cached };`,
      "namespace.ts": `export * as di from "reactor-di";`,
      "node_modules/company/package.json": `{ "exports": "./index.js" }`,
      "node_modules/company/index.js": `export * from "reactor-di";`,
      "own.ts": `export * from "reactor-di"; export function cached() {}`,
      "other.ts": `export { cached } from "./own.js"; export { module } from "reactor-di";`,
      "empty-loop.ts": `export * from "./empty-loop.js";`,
      "broken.ts": `export * from`,
    });
  });
  const compile = (code, name = "a.ts", options) => transform(code, join(folder, name), options).code;

  for (const [names, specifier, decorator] of [
    ["{ cached }", "./all.js", "@cached"],
    ["{ cached as once }", "./named.js", "@once()"],
    ["* as di", "./two-steps", "@di.cached"],
    ["{ di }", "./namespace.js", "@di.cached"],
    ["{ cached }", "@/loop", "@cached"],
    ["{ cached }", "company", "@cached"],
  ]) {
    it(`is an error if it is imported through ${specifier}`, () => {
      expect(() => compile(`import ${names} from "${specifier}";\n${classWith(decorator)}`))
        .to.throw(
          `reactor-di NOT_COMPILED at 3:3: @cached in ${join(folder, "a.ts")} cannot be compiled, because it is imported through "${specifier}". Add "${specifier}" to the option importSources`,
        )
        .with.property("code", "NOT_COMPILED");
    });
  }

  it("is an error beside one that is compiled, until the advice is followed", () => {
    const code = `import { module } from "reactor-di"; import { cached } from "./all.js";\n@module ${classWith("@cached")}`;
    expect(() => compile(code)).to.throw("NOT_COMPILED at 3:3");
    expect(compile(code, "a.ts", { importSources: ["./all.js"] })).to.not.include("@");
  });

  it("is no error if the decorator is not ours, or if its origin cannot be read", () => {
    for (const specifier of ["./own.js", "./other.js", "./empty-loop.js", "./broken.js", "./none.js", "fs"]) {
      const code = `import { cached } from "${specifier}";\n${classWith("@cached")}`;
      expect(compile(code), specifier).to.equal(code);
    }
  });

  it("is an error if it comes from require", () => {
    for (const [names, decorator] of [
      ["{ cached }", "@cached"],
      ["di", "@di.cached"],
    ]) {
      expect(() => compile(`const ${names} = require("reactor-di");\n${classWith(decorator)}`)).to.throw(
        `it comes from require("reactor-di"). Use an import statement instead.`,
      );
    }
  });

  describe("after another tool has compiled it to a call", () => {
    const source = `import { cached } from "reactor-di";\n${classWith("@cached")}`;
    // With the import renamed, the plugin passes over the file, and only the compiler's own transform runs.
    const lowerWith = (compiler, setUp) =>
      compiler
        .compile(source.replace("reactor-di", "other"), "a.ts", setUp)
        .code.replace(`"other"`, `"reactor-di"`);

    for (const decorators of ["legacy", "standard"]) {
      const tsconfigRaw = { compilerOptions: { experimentalDecorators: decorators === "legacy" } };
      const outputs = {
        esbuild: () => transformSync(source, { loader: "ts", target: "es2022", tsconfigRaw }).code,
      };
      for (const compiler of COMPILERS) {
        for (const module of ["es6", "commonjs"])
          outputs[`${compiler.name}, to ${module}`] = () => lowerWith(compiler, { decorators, module });
      }
      for (const [name, output] of Object.entries(outputs)) {
        it(`is an error: ${decorators} decorators, by ${name}`, () => {
          expect(() => compile(output())).to.throw("run reactor-di before that tool");
          expect(() => compile(output(), "node_modules/library/a.js")).to.throw("Compile that package");
        });
      }
    }
  });

  it("is an error in a kind of file that another Vite plugin compiles", () => {
    const { moduleParsed } = reactorDi();
    const code = `import { cached } from "reactor-di";\n${classWith("@cached")}`;
    expect(() => moduleParsed({ id: "/page.mdx", code })).to.throw("Move the class to a TypeScript file.");
    expect(() => moduleParsed({ id: "/page.mdx", code: code.replace("@cached", "") })).to.not.throw();
  });
});
