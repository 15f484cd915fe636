import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { readFiles, scratchFolder, writeFiles } from "../../spec/runner/project.js";
import { bundleTools } from "../bundle.js";
import { pruneDeclarations } from "../declarations.js";

const json = JSON.stringify;

/** A built package whose tools are an ES module, with a dependency, and CommonJS. */
function built(files) {
  const root = scratchFolder();
  writeFiles(root, {
    "package.json": json({
      name: "own",
      type: "module",
      exports: { ".": "./dist/esm/index.js" },
      devDependencies: { "@tools/modern": "1", old: "1", peer: "1" },
      peerDependencies: { peer: "1" },
    }),
    "node_modules/@tools/modern/package.json": json({
      name: "@tools/modern",
      version: "1.0.0",
      type: "module",
    }),
    "node_modules/@tools/modern/index.js": `export { default as inner } from "inner"; export default "modern";`,
    "node_modules/@tools/modern/LICENSE": "Modern terms",
    "node_modules/inner/package.json": json({ name: "inner", version: "2.0.0" }),
    "node_modules/inner/index.js": `module.exports = "inner";`,
    "node_modules/inner/license.md": "Inner terms",
    "node_modules/old/package.json": json({ name: "old", version: "3.0.0" }),
    "node_modules/old/index.js": `Object.assign(exports, { hidden: "old" });`,
    "node_modules/old/LICENSE": "Old terms",
    ...files,
  });
  return root;
}

describe("the build", () => {
  it("bundles the tools, however they are loaded, with their licences", () => {
    const root = built({
      "dist/esm/cli/main.js": `import modern, { inner } from "@tools/modern";
import { hidden } from "old";
import { createRequire } from "node:module";
const required = createRequire(import.meta.url)("old");
console.log(modern, inner, hidden, required === (await import("old")).default, "require(\\"old\\")");`,
    });
    bundleTools(root);
    rmSync(join(root, "node_modules"), { recursive: true });
    const printed = execFileSync(process.execPath, ["dist/esm/cli/main.js"], { cwd: root, encoding: "utf8" });
    expect(printed).to.equal(`modern inner old true require("old")\n`);
    expect(readFiles(root)["dist/vendor/LICENSES.txt"]).to.match(
      /modern 1\.0\.0\s+Modern terms[^]*inner 2\.0\.0\s+Inner terms[^]*old 3\.0\.0\s+Old terms/,
    );
  });

  it("leaves all other code as it is", () => {
    const code = `import "peer";\nimport "own/internal";\n// require("absent")\nif (process.env.NODE_ENV) say("old");`;
    const root = built({ "dist/esm/runtime/index.js": code });
    bundleTools(root);
    expect(readFiles(root)["dist/esm/runtime/index.js"]).to.equal(code);
  });

  it("refuses what would be missing for users", () => {
    expect(() => bundleTools(built({ "dist/esm/a.js": `import "inner";` }))).to.throw(
      "Add that to package.json",
    );
    expect(() => bundleTools(built({ "dist/esm/runtime/a.js": `import "old";` }))).to.throw("not bundled");
    const root = built({ "dist/esm/a.js": `import "old";` });
    rmSync(join(root, "node_modules/old/LICENSE"));
    expect(() => bundleTools(root)).to.throw("old has no licence file");
  });

  it("keeps only the declarations that an entry leads to", () => {
    const kept = {
      "esm/index.d.ts": `export * from "./a.cjs";`,
      "esm/a.d.cts": `export type A = import("./index.js").B;`,
      "esm/inner.js": "",
    };
    const files = Object.entries({ ...kept, "esm/inner.d.ts": "" }).map(([name, text]) => [
      `dist/${name}`,
      text,
    ]);
    const root = built(Object.fromEntries(files));
    pruneDeclarations(root);
    expect(readFiles(join(root, "dist"))).to.deep.equal(kept);
  });
});
