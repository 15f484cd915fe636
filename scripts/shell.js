import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** The checkout. */
export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** @typedef {{ cwd?: string, env?: Record<string, string> }} Options */

/**
 * Progress goes to stderr, because `npm pack --json` owns stdout.
 * @param {string} message
 */
export function say(message) {
  console.error(`reactor-di: ${message}`);
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  say(message);
  process.exit(1);
}

/**
 * Runs a command with its output on stderr, and ends this process if it fails.
 * @param {string} command
 * @param {readonly string[]} args
 * @param {Options} [options]
 */
export function run(command, args, { cwd = ROOT, env } = {}) {
  const { status, error } = spawnSync(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32" && command === "npm",
  });
  if (status !== 0) fail(`"${[command, ...args].join(" ")}" failed. ${error?.message ?? ""}`);
}

/**
 * What a command prints, or `undefined` if it is missing or fails.
 * @param {string} command
 * @param {readonly string[]} args
 * @returns {string | undefined}
 */
export function ask(command, args) {
  const { status, stdout } = spawnSync(command, args, { cwd: ROOT, encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * Runs the command of an installed package.
 * @param {string} script Its path under `node_modules`.
 * @param {readonly string[]} args
 */
export function runTool(script, args) {
  run(process.execPath, [`node_modules/${script}`, ...args]);
}
