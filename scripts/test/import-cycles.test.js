import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { expect } from "chai";
import { buildSync } from "esbuild";
import { scratchFolder, writeFiles } from "../../spec/runner/project.js";
import { ROOT } from "../shell.js";

/** For each source file under `folder`, the files that it loads when it runs. Imports of types do not count. */
function importsIn(root, folder) {
  const entryPoints = readdirSync(join(root, folder), { recursive: true })
    .filter((name) => /(?<!\.d)\.[cm]?tsx?$/.test(name) && !name.split(sep).includes("test"))
    .map((name) => join(folder, name));
  const { metafile } = buildSync({
    absWorkingDir: root,
    // One entry that imports every file takes far less time than an entry for each.
    stdin: {
      contents: entryPoints.map((file) => `import ${JSON.stringify(`./${file}`)};`).join("\n"),
      resolveDir: root,
    },
    bundle: true,
    packages: "external",
    format: "esm",
    platform: "node",
    ignoreAnnotations: true,
    metafile: true,
    write: false,
    logLevel: "silent",
  });
  return new Map(
    Object.entries(metafile.inputs).map(([file, { imports }]) => [
      file,
      imports.filter(({ external, kind }) => !external && kind !== "dynamic-import").map(({ path }) => path),
    ]),
  );
}

/** At least one cycle for each group of files that import each other. */
function cyclesIn(root, folder) {
  const imports = importsIn(root, folder);
  const visited = new Set();
  const cycles = [];
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" -> "));
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of new Set(imports.get(file))) visit(next, [...path, file]);
  };
  visit("<stdin>", []);
  expect(visited.size, `the files of ${folder}`).to.be.above(1);
  return cycles;
}

describe("import cycles", () => {
  for (const folder of ["runtime", "integrations", "cli", "babel-plugin/src"]) {
    it(`do not occur in ${folder}`, () => expect(cyclesIn(ROOT, folder)).to.deep.equal([]));
  }

  it("are found through values and re-exports, but not through types", () => {
    const root = scratchFolder();
    writeFiles(root, {
      "src/a.ts": `import { b } from "./b.js"; import { type C } from "./c.js"; export const a = (): C => b;`,
      "src/b.ts": `export { a as b } from "./a.js";`,
      "src/c.ts": `import { a } from "./a.js"; export type C = unknown; export const c = a;`,
    });
    expect(cyclesIn(root, "src")).to.deep.equal(["src/a.ts -> src/b.ts -> src/a.ts"]);
  });
});
