import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { build } from "esbuild";

// The tools are some 300 small files, and each takes a whole block of a user's disk. So they are joined into
// a few, and package.json ships only those. The separate files stay in `dist` for the tests.

const PLUGINS = ["esbuild", "loader", "next", "register", "transform", "vite"];

/** @satisfies {import("esbuild").BuildOptions} */
const SETTINGS = {
  bundle: true,
  platform: "node",
  packages: "external",
  // Names are kept, so that a stack trace can be read.
  minifyWhitespace: true,
  lineLimit: 200,
  // package.json declares no side effects for the sake of users' bundles, but the tools have them.
  ignoreAnnotations: true,
};

/** The folders of ES modules to join, with their entry points. */
const FOLDERS = {
  // The bundle lies as deep as `cli/source/parse.js`, so that file's `require` of a vendored library still holds.
  "dist/esm/cli": ["main", "eslint/index"],
  "dist/esm/integrations/hosts": [...PLUGINS, "node/hooks"],
};

/**
 * Bundles each folder of tools into its subfolder `bundle`, and makes its entry points re-export the result.
 * @param {string} root The folder of `package.json` and `dist`.
 */
export async function joinFiles(root) {
  for (const [folder, entries] of Object.entries(FOLDERS)) await joinFolder(join(root, folder), entries);
  await joinCommonJs(join(root, "dist/cjs/integrations/hosts"), PLUGINS);
}

/**
 * esbuild cannot split CommonJS, so one file holds every entry point, and runs each only when it is asked for.
 * @param {string} folder
 * @param {readonly string[]} entries
 */
async function joinCommonJs(folder, entries) {
  const outdir = join(folder, "bundle");
  const contents = entries.map((name) => `exports.${name} = () => require("./${name}.js");`).join("\n");
  await build({
    ...SETTINGS,
    absWorkingDir: folder,
    stdin: { contents, resolveDir: folder },
    outfile: join(outdir, "index.js"),
    format: "cjs",
    plugins: [keepSharedFiles(folder, outdir)],
  });
  for (const name of entries) {
    const path = join(folder, `${name}.js`);
    // The names are written out, because tools read them without running the file.
    const assignments = [...readFileSync(path, "utf8").matchAll(/^exports\.(\w+) = /gm)];
    const lines = [
      `Object.defineProperty(exports, "__esModule", { value: true });`,
      `const entry = require("./bundle/index.js").${name}();`,
      ...assignments.map(([, exported]) => `exports.${exported} = entry.${exported};`),
    ];
    writeFileSync(path, `${lines.join("\n")}\n`);
  }
}

/**
 * @param {string} folder
 * @param {readonly string[]} entries
 */
async function joinFolder(folder, entries) {
  const outdir = join(folder, "bundle");
  const entryPoints = entries.map((name) => ({
    in: join(folder, `${name}.js`),
    out: name.replace("/", "-"),
  }));
  const { metafile } = await build({
    absWorkingDir: folder,
    entryPoints,
    outdir,
    ...SETTINGS,
    splitting: true,
    format: "esm",
    metafile: true,
    plugins: [keepSharedFiles(folder, outdir)],
  });
  for (const { in: entry, out } of entryPoints) {
    const target = JSON.stringify(relativePath(dirname(entry), join(outdir, `${out}.js`)));
    const names = metafile.outputs[`bundle/${out}.js`]?.exports ?? [];
    const code = names.length > 0 ? `export { ${names.join(", ")} } from ${target};` : `import ${target};`;
    writeFileSync(entry, `${out === "main" ? "#!/usr/bin/env node\n" : ""}${code}\n`);
  }
}

/**
 * Leaves out of the bundle the runtime, the Babel plugin, the vendored libraries and any `.cjs` file.
 * @param {string} folder
 * @param {string} outdir
 * @returns {import("esbuild").Plugin}
 */
function keepSharedFiles(folder, outdir) {
  return {
    name: "keep-shared-files",
    setup: ({ onResolve }) =>
      onResolve({ filter: /^\.\.?\// }, ({ path, resolveDir }) => {
        const file = resolve(resolveDir, path);
        if (file.startsWith(folder + sep) && file.endsWith(".js")) return undefined;
        return { path: relativePath(outdir, file), external: true };
      }),
  };
}

/**
 * A path as an import writes it.
 * @param {string} from
 * @param {string} to
 */
function relativePath(from, to) {
  const path = relative(from, to).replaceAll(sep, "/");
  return path.startsWith("../") ? path : `./${path}`;
}
