import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../../scripts/shell.js";
import { scratchFolder, writeFiles } from "../../../spec/runner/project.js";
import { CASES, expectTscToAgree, importerOf, runsOf, writeCases } from "./imports.js";
import { node } from "./samples.js";

// Node's hooks differ from version to version, so `npm run test:hosts` runs this file on each.

const REGISTER = ["--import", "reactor-di/register"];

describe("the imports of reactor-di/register", () => {
  it("are expected to mean what they do to TypeScript 7", () => {
    const root = scratchFolder();
    writeCases(root);
    const cases = Object.entries(CASES).filter(([, { needsTypeScript6 }]) => !needsTypeScript6);
    expectTscToAgree(join(ROOT, "node_modules/typescript/bin/tsc"), root, Object.fromEntries(cases));
  });

  for (const [type, load, resolve] of [
    ["module", "await import(name)", "fileURLToPath(import.meta.resolve(name))"],
    ["commonjs", "require(name)", "require.resolve(name)"],
  ]) {
    describe(`in a package of type ${type}`, () => {
      let root;
      let output;
      // One process runs every project.
      before(() => {
        writeCases((root = scratchFolder()), type);
        for (const [title, given] of Object.entries(CASES)) {
          writeFiles(join(root, title), {
            [importerOf(given)]: `import { fileURLToPath } from "node:url";
console.log("==", ${JSON.stringify(title)});
for (const name of ${JSON.stringify(Object.keys(given.imports))}) {
  try { ${load}; console.log("->", ${resolve}); } catch (error) { console.log("->", String(error)); }
}`,
          });
        }
        const mains = Object.entries(CASES).map(([title, given]) => join(root, title, importerOf(given)));
        writeFiles(root, {
          "all.mjs": `import { pathToFileURL } from "node:url";
for (const main of ${JSON.stringify(mains)}) await import(pathToFileURL(main));`,
        });
        ({ output } = node(root, ...REGISTER, "all.mjs"));
      });

      for (const [title, given] of Object.entries(CASES)) {
        it(`follow ${title}`, () => {
          const part = output.split("== ").find((text) => text.startsWith(`${title}\n`));
          expect(part, output).to.be.a("string");
          // A file that two imports mean runs once.
          const expected = runsOf(given).flatMap((name, index, all) => [
            ...(all.indexOf(name) === index ? [name] : []),
            `-> ${join(root, title, name)}`,
          ]);
          expect(part.trim().split("\n").slice(1)).to.deep.equal(expected);
        });
      }
    });
  }

  function run(files, ...flags) {
    const folder = scratchFolder();
    writeFiles(folder, { "package.json": "{}", ...files });
    return node(folder, ...flags, ...REGISTER, Object.keys(files).at(-1)).output;
  }

  it("may also be written as URLs", () => {
    const output = run({
      "a b.mts": `console.log(import.meta.url.split("/").at(-1));`,
      "main.mts": `import "./a%20b.mjs";\nimport "./a b.mjs?again#1";\nawait import(new URL("a b.mjs?url", import.meta.url).href);`,
    });
    expect(output.split("\n")).to.deep.equal(["a%20b.mts", "a%20b.mts?again#1", "a%20b.mts?url"]);
  });

  it("keep Node's answers in plain JavaScript, and add TypeScript where it has none", () => {
    const output = run({
      "both.js": `console.log("built");`,
      "both.ts": `console.log("source");`,
      "data.json": `"data"`,
      "data.ts": `console.log("code");`,
      "only.ts": `console.log("only");`,
      "main.js": `require("./both"); require("./both.js"); console.log(require("./data")); require("./only");`,
    });
    expect(output).to.equal("built\ndata\nonly");
  });

  it("mean Node's own module before a file that a wildcard matches", () => {
    const output = run({
      "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "*": ["./*"] } } }),
      "util.ts": "export {};",
      "main.ts": `import { inspect } from "util";\nconsole.log(typeof inspect);`,
    });
    expect(output).to.equal("function");
  });

  it("heed --conditions, and the paths of require.resolve", () => {
    const files = {
      "package.json": JSON.stringify({ imports: { "#a": { test: "./fake.js", default: "./real.js" } } }),
      "fake.ts": `console.log("fake");`,
      "real.ts": `console.log("real");`,
      "lib/real.ts": "",
      "main.ts": `import "#a";\nconsole.log(require.resolve("./real", { paths: ["lib"] }).slice(__dirname.length));`,
    };
    expect(run(files, "--conditions", "test")).to.equal(`fake\n${join("/lib/real.ts")}`);
  });

  it("leave to Node what a package does not export", () => {
    const output = run({
      "package.json": JSON.stringify({ name: "self", exports: { "./open/*": "./open/*" } }),
      "closed.ts": "",
      "main.ts": `for (const name of ["self/closed.js", "self/open/../closed.js"]) {
  try { require(name); } catch (error) { console.log(error.code); }
}`,
    });
    expect(output).to.equal("ERR_PACKAGE_PATH_NOT_EXPORTED\nERR_INVALID_MODULE_SPECIFIER");
  });
});
