import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ask, say } from "./shell.js";
import { CACHE } from "./toolchain.js";

const NAMES = ["chromium", "chromium-browser", "chromium-headless-shell", "google-chrome"];
const REMEDY = "Install Chromium or Chrome, and put it on the PATH or name its program in CHROMIUM_PATH.";

const LAUNCHER = `#!/bin/sh
root=$(dirname "$0")
for folder in "$root"/usr/lib/*-linux-gnu "$root"/usr/lib/*-linux-gnu/pulseaudio "$root"/lib/*-linux-gnu; do
  LD_LIBRARY_PATH="$folder\${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
done
export LD_LIBRARY_PATH FONTCONFIG_FILE="$root/fonts.conf"
exec "$root/usr/lib/chromium/chromium-headless-shell" "$@"
`;

// A machine without fonts gets some among the packages.
const FONTS = `<fontconfig>
  <dir>/usr/share/fonts</dir>
  <dir prefix="relative">usr/share/fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
</fontconfig>
`;

/**
 * The path of a Chromium to run headless: `CHROMIUM_PATH`, else one on the PATH, else Debian's build,
 * which the first call unpacks into the cache.
 * @returns {string}
 */
export function findChromium() {
  const { CHROMIUM_PATH, PATH = "" } = process.env;
  if (CHROMIUM_PATH) {
    if (existsSync(CHROMIUM_PATH)) return CHROMIUM_PATH;
    throw new Error(`CHROMIUM_PATH names ${CHROMIUM_PATH}, which does not exist. Correct it, or unset it.`);
  }
  const candidates = PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return candidates.find(existsSync) ?? debianChromium();
}

/** @returns {string} */
function debianChromium() {
  const root = join(CACHE, "chromium");
  const launcher = join(root, "chromium");
  if (!existsSync(launcher)) unpack(root);
  if (ask(launcher, ["--version"]) !== undefined) return launcher;
  throw new Error(
    `The Chromium in ${root} does not start. Delete that folder to get a new one. Or: ${REMEDY}`,
  );
}

/**
 * Unpacks the browser and the libraries that this system lacks. With lists of its own, apt needs no root.
 * @param {string} root
 */
function unpack(root) {
  if (ask("apt-get", ["--version"]) === undefined) throw new Error(`These tests need a browser. ${REMEDY}`);
  say("no Chromium is on the PATH, so Debian's is unpacked into the cache (300 MB)");
  mkdirSync(CACHE, { recursive: true });
  const work = mkdtempSync(`${root}.partial-`);
  try {
    const [lists, archives, files] = [join(work, "lists"), join(work, "archives"), join(work, "files")];
    for (const folder of [lists, archives]) mkdirSync(join(folder, "partial"), { recursive: true });
    const settings = [`Dir::State::Lists=${lists}`, `Dir::Cache=${work}`, "Debug::NoLocking=1"];
    const apt = ["-qq", ...settings.flatMap((setting) => ["-o", setting])];
    step("apt-get", [...apt, "update"]);
    const download = ["install", "--download-only", "--reinstall", "--no-install-recommends"];
    step("apt-get", [...apt, ...download, "chromium-headless-shell"]);
    for (const name of readdirSync(archives)) {
      if (name.endsWith(".deb")) step("dpkg", ["-x", join(archives, name), files]);
    }
    writeFileSync(join(files, "fonts.conf"), FONTS);
    writeFileSync(join(files, "chromium"), LAUNCHER, { mode: 0o755 });
    // Another test run may have been quicker.
    if (!existsSync(root)) renameSync(files, root);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

/**
 * Throws where `run` would end the process, so that the tests without a browser still run.
 * @param {string} command
 * @param {readonly string[]} args
 */
function step(command, args) {
  const { status, stderr, error } = spawnSync(command, args, { encoding: "utf8" });
  if (status === 0) return;
  throw new Error(
    `${command} could not get Debian's Chromium:\n${error?.message ?? stderr.trim()}\n${REMEDY}`,
  );
}
