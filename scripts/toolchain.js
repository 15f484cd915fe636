import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { ask, fail, run, say } from "./shell.js";

export const TARGET = "wasm32-wasip1";

/** Outside the checkout, so that only the first build on a machine is slow. */
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "reactor-di");

/** @typedef {{ env: Record<string, string>, cargoArgs: string[], rustFlags: string[] }} Toolchain */

/**
 * What Cargo needs to build for Wasm: rustup's target if it can be had, else Debian's sources.
 * @returns {Toolchain}
 */
export function findToolchain() {
  const libraries = ask("rustc", ["--print", "target-libdir", "--target", TARGET]);
  if (libraries === undefined || ask("cargo", ["--version"]) === undefined) {
    fail("Building the SWC plugin needs Rust. Install it from https://rustup.rs, then run this again.");
  }
  if (!existsSync(libraries)) {
    say(`adding Rust's ${TARGET} target`);
    if (ask("rustup", ["target", "add", TARGET]) === undefined) return debianToolchain();
  }
  return { env: {}, cargoArgs: [], rustFlags: [] };
}

/**
 * Debian's prebuilt Wasm library is too old, so this compiles the standard library from source.
 * @returns {Toolchain}
 */
function debianToolchain() {
  const root = join(CACHE, "debian");
  if (!existsSync(root)) unpackDebianPackages(root);
  const usr = join(root, "usr");
  const wasi = join(usr, "lib/wasm32-wasi");
  const linker = join(ask("rustc", ["--print", "target-libdir"]) ?? "", "../bin/rust-lld");
  const native = readdirSync(join(usr, "lib")).filter((name) => name.endsWith("-linux-gnu"));
  return {
    env: {
      LD_LIBRARY_PATH: [...native, ""].map((name) => join(usr, "lib", name)).join(":"),
      RUSTC: join(usr, "bin/rustc"),
      RUSTC_BOOTSTRAP: "1",
    },
    cargoArgs: ["-Zbuild-std=std,panic_abort"],
    rustFlags: [
      `-Clinker=${linker}`,
      `-L${wasi}`,
      "-Clink-self-contained=no",
      `-Clink-arg=${wasi}/crt1-reactor.o`,
    ],
  };
}

/**
 * Unpacks rather than installs: `rustc-web` conflicts with other installs of Rust.
 * @param {string} root
 */
function unpackDebianPackages(root) {
  if (ask("apt-get", ["--version"]) === undefined) {
    fail(`Rust has no ${TARGET} target here. Run "rustup target add ${TARGET}", then run this again.`);
  }
  say("rustup cannot add that target, so Debian's Rust sources are unpacked into the cache (900 MB)");
  // Needs root; without it, the package lists that are there must do.
  ask("apt-get", ["update"]);
  const library = dependencyOf("libstd-rust-web-dev", /libstd-rust-web-[\d.]+/);
  const llvm = dependencyOf(library, /libllvm\d+/);
  const packages = [
    "rustc-web",
    "libstd-rust-web-dev",
    "rust-web-src",
    "libz3-4",
    "wasi-libc",
    library,
    llvm,
  ];
  const partial = `${root}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  run("apt-get", ["download", ...packages], { cwd: partial });
  for (const archive of readdirSync(partial)) {
    run("dpkg", ["-x", archive, "."], { cwd: partial });
    rmSync(join(partial, archive));
  }
  renameSync(partial, root);
}

/**
 * Some package names hold a version that Debian moves.
 * @param {string} name
 * @param {RegExp} pattern
 * @returns {string}
 */
function dependencyOf(name, pattern) {
  const match = ask("apt-cache", ["depends", name])?.match(pattern);
  return match?.[0] ?? fail(`This system has no package ${name}. Run "rustup target add ${TARGET}" instead.`);
}
