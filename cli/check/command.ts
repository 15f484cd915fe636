import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "../arguments.js";
import { Failure } from "../failure.js";
import { findConfig } from "../project/config.js";
import { Session, withSession } from "../session.js";
import type { Report } from "./finding.js";

type Check = Command & { name: "check" };

/**
 * The least time between polls, in milliseconds. Polling is cheap, and works on network drives and in containers,
 * where file events get lost.
 */
const MIN_PAUSE = 150;

/** Checks once, sets the exit code, and returns the report. That is empty if there is nothing to say. */
export async function checkOnce(command: Check): Promise<string> {
  const report = withSession(findConfig(command.project), (session) => session.report());
  const { findings, unjudged } = report;
  if (findings.some(({ severity }) => severity === "error" || command.isStrict)) process.exitCode = 1;
  return findings.length + unjudged.length === 0 && !command.isJson ? "" : format(report, command);
}

/** Reports now, and after each change, until the process is ended. */
export async function watch(command: Check): Promise<never> {
  const session = new Session(findConfig(command.project));
  const show = (text: string): boolean =>
    process.stdout.write(process.stdout.isTTY ? `\u001Bc${text}` : text);
  process.stdout.on("error", () => process.exit());
  for (let failure: string | undefined, pause = 0; ; await sleep(pause)) {
    try {
      const start = performance.now();
      const hasChanged = session.poll();
      pause = Math.max(MIN_PAUSE, 20 * (performance.now() - start));
      if (!hasChanged) continue;
      const text = await format(session.report(), command);
      show(command.isJson ? text : `${text}Watching for changes.\n\n`);
      failure = undefined;
      session.expectParsed();
    } catch (error) {
      // A half-typed tsconfig.json or an unfinished install is temporary, so watching goes on.
      if (!(error instanceof Failure)) throw error;
      if (error.message !== failure) console.error(`reactor-di: ${error.message}`);
      failure = error.message;
      pause = Math.max(pause, 500);
    }
  }
}

async function format(report: Report, { isJson, isVerbose, isWatching }: Check): Promise<string> {
  const { toJson, toText } = await import("./report.js");
  if (isJson) return toJson(report, isWatching ? 0 : 2);
  return toText(report, { hasColors: !!process.stdout.hasColors?.(), isVerbose });
}
