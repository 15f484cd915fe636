import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fail, ROOT, run, say } from "./shell.js";
import { CACHE, findToolchain, TARGET } from "./toolchain.js";

const RUST_FLAGS = [
  // Lets a newer host send syntax that this version of swc_core has no name for.
  "--cfg=swc_ast_unknown",
  // Decoding a syntax tree is recursive, and the default stack ends before the host's does.
  "-Clink-arg=-zstack-size=16777216",
];

const OUTPUT = join(CACHE, "target", TARGET, "release");

/** Puts the SWC plugin, built from the sources as they are now, at `swc-plugin/plugin.wasm`. */
export function buildWasm() {
  const id = hashSources();
  const shipped = join(ROOT, "swc-plugin/plugin.wasm");
  if (readBuild(shipped, id)) return;
  const cached = join(CACHE, "wasm", `${id}.wasm`);
  const wasm = readBuild(cached, id) ?? compile(id);
  write(cached, wasm);
  write(shipped, wasm);
}

/** @returns {string} */
function hashSources() {
  const sources = readdirSync(join(ROOT, "swc-plugin/src"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".rs"))
    .map((name) => `swc-plugin/src/${name}`);
  const hash = createHash("sha256").update(RUST_FLAGS.join(" "));
  for (const name of ["Cargo.toml", "Cargo.lock", "swc-plugin/Cargo.toml", ...sources.toSorted()]) {
    hash.update(`\0${name}\0`).update(readFileSync(join(ROOT, name)));
  }
  return hash.digest("hex").slice(0, 32);
}

/**
 * The file, if it was linked with this build id. Checkouts share Cargo's folder, so times tell nothing.
 * @param {string} path
 * @param {string} id
 * @returns {Buffer | undefined}
 */
function readBuild(path, id) {
  const wasm = existsSync(path) ? readFileSync(path) : undefined;
  return wasm?.includes(Buffer.from(id, "hex")) ? wasm : undefined;
}

/**
 * @param {string} id
 * @returns {Buffer}
 */
function compile(id) {
  const wasm = readBuild(cargoBuild("reactor-di-swc-plugin", [`-Clink-arg=--build-id=0x${id}`]), id);
  return wasm ?? fail("Another checkout built its plugin at the same moment. Run this again.");
}

/**
 * Compiles a crate of the workspace to Wasm.
 * @param {string} crate
 * @param {readonly string[]} [flags] For that crate alone.
 * @returns {string} The path of the result.
 */
export function cargoBuild(crate, flags = []) {
  const { env, cargoArgs, rustFlags } = findToolchain();
  const duration = existsSync(OUTPUT) ? "about a minute" : "a few minutes, the first time on a machine";
  say(`compiling ${crate} to Wasm (${duration})`);
  const options = ["--release", "--locked", "--target", TARGET, "--package", crate];
  run("cargo", ["rustc", ...options, ...cargoArgs, "--", ...flags], {
    env: {
      ...env,
      CARGO_TARGET_DIR: join(CACHE, "target"),
      CARGO_ENCODED_RUSTFLAGS: [...RUST_FLAGS, ...rustFlags].join("\x1f"),
    },
  });
  return join(OUTPUT, `${crate.replaceAll("-", "_")}.wasm`);
}

/**
 * @param {string} path
 * @param {Buffer} content
 */
function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, content);
  renameSync(`${path}.${process.pid}`, path);
}
