import { writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { build } from "esbuild";

// The tools are some 250 small files, and each takes a whole block of a user's disk. So they are joined into
// a few, and package.json ships only those. The separate files stay in `dist` for the tests.

/** The folders to join, with their entry points. */
const FOLDERS = {
  // The bundle lies as deep as `cli/source/parse.js`, so that file's `require` of a vendored library still holds.
  "dist/esm/cli": ["main", "eslint/index"],
  "dist/esm/integrations/hosts": ["esbuild", "loader", "next", "node/hooks", "register", "transform", "vite"],
};

/**
 * Bundles each folder of tools into its subfolder `bundle`, and makes its entry points re-export the result.
 * @param {string} root The folder of `package.json` and `dist`.
 */
export async function joinFiles(root) {
  for (const [folder, entries] of Object.entries(FOLDERS)) await joinFolder(join(root, folder), entries);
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
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    // Names are kept, so that a stack trace can be read.
    minifyWhitespace: true,
    lineLimit: 200,
    // package.json declares no side effects for the sake of users' bundles, but the tools have them.
    ignoreAnnotations: true,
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
 * Leaves out of the bundle the runtime, the Babel plugin, the vendored libraries and any CommonJS.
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
