import { dirname } from "node:path";
import type { Finding } from "../check/finding.js";
import { Failure } from "../failure.js";
import { findUp } from "../paths.js";
import { CONFIG_NAME, findConfig } from "../project/config.js";
import { Session } from "../session.js";

/** A linter goes through all files in a row, so the disk is checked for changes at most this often. */
const POLL_INTERVAL_MS = 500;

/** Each session holds a TypeScript process. A monorepo is linted package by package, so few are in use at a time. */
const MAX_SESSIONS = 4;

/** A checker session that stays open between the files of a lint run, and between the edits in an editor. */
class OpenSession {
  #session: Session | undefined;
  readonly #config: string;
  readonly #linted = new Set<string>();
  #polled = -Infinity;
  #failure: Failure | undefined;
  #run: object | undefined;

  constructor(config: string) {
    this.#config = config;
  }

  findingsFor(path: string, text: string, run: object): readonly Finding[] | undefined {
    // If a file is linted a second time, a new lint run has begun.
    const isNewRun = run !== this.#run && this.#linted.has(path);
    const mustPoll = isNewRun || performance.now() - this.#polled > POLL_INTERVAL_MS;
    if (mustPoll) this.#linted.clear();
    this.#linted.add(path);
    this.#run = run;
    if (this.#failure && !mustPoll) throw this.#failure;
    try {
      const session = (this.#session ??= new Session(this.#config));
      // A linter does not say when an editor drops its changes, so all other files count as saved.
      session.edit(new Map([[path, text]]));
      if (mustPoll) session.poll();
      this.#failure = undefined;
      return session.has(path) ? session.report().findings : undefined;
    } catch (error) {
      if (error instanceof Failure) this.#failure = error;
      else this.close();
      throw error;
    } finally {
      if (mustPoll) this.#polled = performance.now();
    }
  }

  close(): void {
    this.#session?.close();
    this.#session = undefined;
  }
}

/** The open sessions, by tsconfig.json, in the order of their last use. */
const sessions = new Map<string, OpenSession>();

/**
 * The findings in a file's project, given the file's current text, or `undefined` if no project includes the file.
 * `run` is the same object for all rules that lint this text.
 */
export function findingsFor(
  path: string,
  text: string,
  project: string | undefined,
  run: object,
): readonly Finding[] | undefined {
  for (const config of project === undefined ? configsAbove(path) : [findConfig(project)]) {
    const findings = sessionFor(config).findingsFor(path, text, run);
    if (findings) return findings;
  }
  return undefined;
}

function* configsAbove(path: string): Iterable<string> {
  for (let folder = dirname(path); ;) {
    const config = findUp(folder, CONFIG_NAME);
    if (config) yield config;
    if (!config || dirname(dirname(config)) === dirname(config)) return;
    folder = dirname(dirname(config));
  }
}

function sessionFor(config: string): OpenSession {
  const session = sessions.get(config) ?? new OpenSession(config);
  sessions.delete(config);
  sessions.set(config, session);
  for (const [oldest, other] of sessions) {
    if (sessions.size <= MAX_SESSIONS) break;
    other.close();
    sessions.delete(oldest);
  }
  return session;
}
