import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { ROOT } from "../../scripts/shell.js";

// Compiled code is written inside the checkout, so that it finds the installed packages.

let scratch;

/** A new empty folder, removed when the process ends. */
export function scratchFolder() {
  if (!scratch) {
    mkdirSync(join(ROOT, ".scratch"), { recursive: true });
    scratch = mkdtempSync(join(ROOT, ".scratch/run-"));
    mkdirSync(join(scratch, "node_modules"));
    symlinkSync(ROOT, join(scratch, "node_modules/reactor-di"), "junction");
    process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
  }
  return mkdtempSync(join(scratch, "project-"));
}

/** The files under a folder, as `{ "relative/name": text }`. */
export function readFiles(folder) {
  const files = {};
  const visit = (parent) => {
    for (const entry of readdirSync(parent, { withFileTypes: true })) {
      const path = join(parent, entry.name);
      if (entry.isFile()) files[relative(folder, path).replaceAll(sep, "/")] = readFileSync(path, "utf8");
      else if (entry.isDirectory() && entry.name !== "node_modules") visit(path);
    }
  };
  visit(folder);
  return files;
}

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** TypeScript files are compiled, and so is a JavaScript file named `input`. Others are copied. */
export const isInput = (name) => /(?<!\.d)\.[cm]?tsx?$|(^|\/)input\.jsx?$/.test(name);

/**
 * Compiles files into a new folder. Gives the folder, and `load(name)` to import a file of it.
 * `settings` are those of `compiler.compile`, and `minify`.
 */
export function buildProject(compiler, files, { minify = false, ...settings } = {}) {
  const folder = scratchFolder();
  const isCommonJs = settings.module === "commonjs";
  const outputs = { "package.json": JSON.stringify({ type: isCommonJs ? "commonjs" : "module" }) };
  for (const [name, text] of Object.entries(files)) {
    if (!isInput(name)) {
      outputs[name] = isCommonJs && name.endsWith(".js") ? transformSync(text, { format: "cjs" }).code : text;
      continue;
    }
    const module = { cts: "commonjs", mts: "es6" }[name.split(".").at(-1)] ?? settings.module ?? "es6";
    let { code, map } = compiler.compile(text, join(folder, name), { ...settings, module });
    if (minify) code = transformSync(code, { minify: true, format: module === "es6" ? "esm" : "cjs" }).code;
    if (map)
      code += `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
    outputs[name.replace(/\.([cm]?)[jt]sx?$/, ".$1js")] = code;
  }
  writeFiles(folder, outputs);
  const load = async (name) =>
    isCommonJs
      ? createRequire(import.meta.url)(join(folder, name))
      : import(pathToFileURL(join(folder, name)).href);
  return { folder, load };
}
