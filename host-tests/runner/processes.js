import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";

export const PATIENCE_MS = 90_000;

const running = new Set();

function kill(child) {
  try {
    process.kill(-child.pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}

process.on("exit", () => running.forEach(kill));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** What `npm run` tells its children would make a project act as part of this checkout. */
const OF_THE_CHECKOUT = /^(npm_(package_|lifecycle_|config_local_prefix)|INIT_CWD$|NODE_(ENV|PATH)$)/;

export const PATH = process.env.PATH.replace(/[^:]*node_modules\/\.bin:/g, "");

const inherited = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !OF_THE_CHECKOUT.test(name)),
);

/** No colours, no crash reports, and no calls home. */
const QUIET = {
  NO_COLOR: "1",
  RUST_BACKTRACE: "0",
  NEXT_TELEMETRY_DISABLED: "1",
  DO_NOT_TRACK: "1",
  DENO_NO_UPDATE_CHECK: "1",
};

/** Starts a command in a process group of its own, so that `stop` also ends what it has started. */
export function start(command, args, { cwd, env }) {
  const child = spawn(command, args, {
    cwd,
    env: { ...inherited, PATH, ...QUIET, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    detached: true,
  });
  running.add(child);
  let stdout = "";
  let output = "";
  child.stdout.setEncoding("utf8").on("data", (text) => {
    stdout += text;
    output += text;
  });
  child.stderr.setEncoding("utf8").on("data", (text) => (output += text));
  const changes = new EventEmitter();
  for (const stream of [child.stdout, child.stderr]) stream.on("data", () => changes.emit("change"));
  let awaited = 0;
  const started = {
    output: () => stripVTControlCharacters(output),
    ended: new Promise((resolve, reject) => {
      child
        .on("error", reject)
        .on("close", (status) => resolve({ status, stdout, output: started.output() }));
    }).finally(() => {
      running.delete(child);
      changes.emit("change");
    }),
    /** Waits for a text in the output, after the one that was last waited for. */
    async prints(text) {
      const signal = AbortSignal.timeout(PATIENCE_MS);
      while (!started.output().includes(text, awaited)) {
        if (!running.has(child) || signal.aborted) throw new Error(`No "${text}" in:\n${started.output()}`);
        await once(changes, "change", { signal }).catch(() => {});
      }
      awaited = started.output().length;
    },
    /** Like `prints`, but then gives a watcher time to watch again. The tools print nothing when they do. */
    async printsAndWatches(text) {
      await started.prints(text);
      await sleep(500);
      awaited = started.output().length;
    },
    async stop() {
      kill(child);
      await started.ended;
    },
  };
  return started;
}

/** Runs a command that must succeed, and gives what it prints on stdout. */
export async function succeed(command, args, options) {
  const { status, stdout, output } = await start(command, args, options).ended;
  if (status !== 0) throw new Error(`${[command, ...args].join(" ")} ended with ${status}:\n${output}`);
  return stdout.trim();
}
