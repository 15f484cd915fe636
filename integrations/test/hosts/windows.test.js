import * as fs from "node:fs";
import nodeModule from "node:module";
import { join, relative, win32 } from "node:path";
import * as querystring from "node:querystring";
import * as url from "node:url";
import * as util from "node:util";
import { expect } from "chai";
import { buildSync } from "esbuild";
import { ROOT } from "../../../scripts/shell.js";
import { scratchFolder, writeFiles } from "../../../spec/runner/project.js";
import { CASES, importerOf, runsOf, writeCases } from "./imports.js";

/** The real resolve hook and its libraries, with Node's rules for Windows paths. `root/C` stands for `C:\`, and cannot be written. */
function hookOnWindows(root) {
  const toReal = (path) => {
    const [, drive, rest] = /^([a-z]):(\\.*)$/i.exec(win32.resolve("C:\\", path)) ?? [];
    return join(root, drive.toUpperCase(), rest.replaceAll("\\", "/"));
  };
  const fromReal = (path) => relative(root, path).replace(/^\w/, "$&:").replaceAll("/", "\\");
  const onDrives = ["existsSync", "readFileSync", "statSync"].map((name) => [
    name,
    (path, ...rest) => fs[name](toReal(path), ...rest),
  ]);
  const modules = {
    path: { ...win32, resolve: (...paths) => win32.resolve("C:\\", ...paths) },
    fs: { ...Object.fromEntries(onDrives), realpathSync: (path) => fromReal(fs.realpathSync(toReal(path))) },
    url: {
      fileURLToPath: (given) => url.fileURLToPath(given, { windows: true }),
      pathToFileURL: (path) => url.pathToFileURL(path, { windows: true }),
    },
    module: nodeModule,
    os: {},
    querystring,
    util,
  };
  const entryPoints = [join(ROOT, "integrations/hosts/node/hooks.ts")];
  const [{ text }] = buildSync({
    entryPoints,
    bundle: true,
    platform: "node",
    define: { "process.platform": `"win32"` },
    write: false,
  }).outputFiles;
  const bundle = {};
  new Function("module", "require", "__dirname", text)(
    bundle,
    (name) => modules[name.replace("node:", "")],
    "",
  );

  return (specifier, importer) => {
    const context = { parentURL: modules.url.pathToFileURL(importer).href, conditions: ["node", "import"] };
    const found = bundle.exports.resolve(specifier, context, (corrected) => corrected);
    return found.startsWith("file:") ? modules.fs.realpathSync(modules.url.fileURLToPath(found)) : undefined;
  };
}

describe("the imports of reactor-di/register, with the paths of Windows", () => {
  let root;
  let resolve;
  before(() => {
    root = scratchFolder();
    writeCases(join(root, "C"));
    resolve = hookOnWindows(root);
  });

  for (const [title, given] of Object.entries(CASES)) {
    it(`follow ${title}, in either case of the drive letter`, () => {
      // Node finds the entry of an installed package by itself.
      const isForNode = (name, file) => file.startsWith("node_modules") && !name.startsWith("built/");
      const names = Object.keys(given.imports);
      const expected = runsOf(given).map((file, index) =>
        isForNode(names[index], file) ? undefined : win32.join("C:\\", title, file),
      );
      for (const drive of ["C:\\", "c:\\"]) {
        const importer = win32.join(drive, title, importerOf(given));
        expect(names.map((name) => resolve(name, importer))).to.deep.equal(expected);
      }
    });
  }

  it("reach another drive", () => {
    const tsconfig = JSON.stringify({
      compilerOptions: { paths: { "@/*": ["D:/lib/*"] }, rootDirs: [".", "D:/lib"] },
    });
    writeFiles(root, { "C/app/tsconfig.json": tsconfig, "D/lib/a b.ts": "" });
    for (const name of ["D:\\lib\\a b.js", "d:/lib/a b", "file:///D:/lib/a%20b.js", "@/a b", "./a b.js"]) {
      expect(resolve(name, "C:\\app\\main.ts"), name).to.equal("D:\\lib\\a b.ts");
    }
  });
});
