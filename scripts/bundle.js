import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { basename, dirname, join, relative, sep } from "node:path";
import { buildSync } from "esbuild";
import { licencesOf } from "./licences.js";

// What only a build or the command line needs is copied into `dist/vendor`, without the types, maps and
// duplicate builds that its package would install.

/** Where `tsc` prints the name of a package. Comments and other strings match too, so as to be passed over. */
const MENTION = new RegExp(
  [
    /^\s*(?:\/\/|\/?\*).*/,
    /(?:(?<imports>^import |^(?:import|export) [^"\n]* from |\bimport\()|(?<requires>\brequire\(|\bcreateRequire\(import\.meta\.url\)\())"(?<specifier>[@\w][\w./-]*)"/,
    /"(?:[^"\\\n]|\\.)*"/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gm",
);

/** @typedef {Partial<Record<"dependencies" | "peerDependencies" | "devDependencies", object>>} Dependencies */

/**
 * Bundles each package of `devDependencies` that a file of `dist` loads, and points the file at the copy.
 * Users install the `dependencies` and `peerDependencies` themselves.
 * @param {string} root The folder of `package.json` and `dist`.
 */
export function bundleTools(root) {
  /** @type {Dependencies & { name: string }} */
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const installed = { ...manifest.dependencies, ...manifest.peerDependencies, [manifest.name]: "" };
  const [dist, vendor] = [join(root, "dist"), join(root, "dist/vendor")];
  /** @param {string} specifier */
  const copyOf = (specifier) => join(vendor, specifier.replace("@", "").replaceAll("/", "-"));
  /** @type {Set<string>} */
  const bundled = new Set();

  for (const name of readdirSync(dist, { recursive: true, encoding: "utf8" })) {
    if (!/\.[cm]?js$/.test(name)) continue;
    const path = join(dist, name);
    const code = readFileSync(path, "utf8").replace(MENTION, (text, imports, requires, specifier) => {
      if (specifier === undefined || isBuiltin(specifier)) return text;
      const owner = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
      if (owner in installed) return text;
      if (!(owner in (manifest.devDependencies ?? {}))) {
        throw new Error(`dist/${name} loads ${owner}. Add that to package.json.`);
      }
      if (name.split(sep)[1] === "runtime") {
        throw new Error(
          `dist/${name} loads ${owner}. The runtime is not bundled, so make that a dependency.`,
        );
      }
      bundled.add(specifier);
      const copy = relative(dirname(path), copyOf(specifier)).replaceAll(sep, "/");
      return imports ? `${imports}"${copy}.mjs"` : `${requires}"${copy}.cjs"`;
    });
    writeFileSync(path, code);
  }

  mkdirSync(vendor);
  const sources = [];
  for (const specifier of bundled) sources.push(...bundle(root, specifier, copyOf(specifier)));
  writeFileSync(join(vendor, "LICENSES.txt"), licencesOf(sources));
}

/**
 * Writes a package as `<stem>.cjs`, and `<stem>.mjs` with the same exports for those who import it.
 * @param {string} root
 * @param {string} specifier
 * @param {string} stem
 * @returns {string[]} The paths of the files that went into it.
 */
function bundle(root, specifier, stem) {
  const { metafile } = buildSync({
    absWorkingDir: root,
    stdin: { contents: `module.exports = require(${JSON.stringify(specifier)});`, resolveDir: root },
    outfile: `${stem}.cjs`,
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20",
    banner: { js: `// ${specifier}. Its licence is in LICENSES.txt.` },
    legalComments: "eof",
    metafile: true,
  });
  writeFileSync(`${stem}.mjs`, facadeOf(`${stem}.cjs`));
  return Object.keys(metafile.inputs).flatMap((name) => (name === "<stdin>" ? [] : [join(root, name)]));
}

/**
 * Node cannot find the names in minified CommonJS, and would be slow to look.
 * @param {string} path
 * @returns {string}
 */
function facadeOf(path) {
  const copy = createRequire(path)(path);
  const names = Object.keys(copy).filter((name) => name !== "default");
  return `import { createRequire } from "node:module";
const copy = createRequire(import.meta.url)("./${basename(path)}");
const { ${names.map((name) => `${name}: _${name}`).join(", ")} } = copy;
export { ${names.map((name) => `_${name} as ${name}`).join(", ")} };
export default ${"default" in copy ? "copy.default" : "copy"};
`;
}
