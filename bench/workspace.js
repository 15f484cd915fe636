import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import swc from "@swc/core";
import { buildSync } from "esbuild";
import { ROOT } from "../scripts/shell.js";
import { CACHE } from "../scripts/toolchain.js";

export const BENCH = join(ROOT, "bench");
export const WASM = join(ROOT, "swc-plugin/plugin.wasm");

/** Generated programs go here, where they find both the peers and this package. */
const WORK = join(BENCH, ".work");

export function prepareWorkspace() {
  rmSync(WORK, { recursive: true, force: true });
  mkdirSync(join(WORK, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(WORK, "node_modules/reactor-di"), "junction");
}

/**
 * @param {string} name
 * @param {Record<string, string>} files
 * @returns {string} The folder.
 */
export function writeProject(name, files) {
  const folder = join(WORK, name.replaceAll(/\W+/g, "-"));
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  return folder;
}

/**
 * TypeScript to JavaScript through SWC, as a `.swcrc` would do it.
 * @param {string} code
 * @param {string | null} [plugin] The path of a Wasm plugin, or `null` for none.
 * @param {boolean} [sourceMaps]
 * @returns {string}
 */
export function compile(code, plugin = WASM, sourceMaps = false) {
  /** @type {[string, Record<string, unknown>][]} */
  const plugins = plugin ? [[plugin, {}]] : [];
  const experimental = { runPluginFirst: true, cacheRoot: join(CACHE, "swc"), plugins };
  const jsc = /** @type {const} */ ({ parser: { syntax: "typescript", decorators: true }, target: "es2022" });
  return swc.transformSync(code, {
    swcrc: false,
    sourceMaps,
    filename: "file.ts",
    jsc: { ...jsc, experimental },
  }).code;
}

/**
 * A production bundle for a browser, minified by esbuild.
 * @param {string} folder Its entry is `main.js`.
 * @param {string[]} [external]
 */
export function bundle(folder, external = []) {
  const { outputFiles } = buildSync({
    entryPoints: [join(folder, "main.js")],
    bundle: true,
    minify: true,
    format: "esm",
    define: { "process.env.NODE_ENV": '"production"' },
    external,
    // The nearest one would lead `reactor-di` to its sources, beside the built copy.
    tsconfigRaw: {},
    write: false,
  });
  return outputFiles[0]?.text ?? "";
}

/** Source that defines `now()`, the processor time so far in milliseconds. */
export const CLOCK =
  "const now = () => { const { user, system } = process.cpuUsage(); return (user + system) / 1000; };";

/**
 * Runs a program in a process of its own.
 * @param {string} folder
 * @param {readonly string[]} [flags] Besides `--single-threaded`, which makes the processor time that of the program alone.
 * @returns {number} What its `main.js` prints.
 */
export function runProgram(folder, flags = []) {
  return Number(
    execFileSync(process.execPath, ["--single-threaded", ...flags, "main.js"], {
      cwd: folder,
      encoding: "utf8",
    }),
  );
}
