import { check } from "./check/index.js";
import type { Report } from "./check/finding.js";
import { Failure } from "./failure.js";
import { shownPath } from "./paths.js";
import type { Unsaved } from "./project/files.js";
import { Project } from "./project/index.js";
import { Wiring } from "./wiring/index.js";

/** The checker that every command and the lint rule use. It caches its results until a file changes. */
export class Session {
  readonly #project: Project;
  #wirings: readonly Wiring[] | undefined;
  #report: Report | undefined;

  /** `config` is the absolute path of a tsconfig.json. */
  constructor(config: string) {
    this.#project = new Project(config);
  }

  /** Uses unsaved text in place of some files. This replaces the unsaved text of any earlier call. */
  edit(unsaved: Unsaved): void {
    if (this.#project.edit(unsaved)) this.#forget();
  }

  /** Checks the disk for changes. Returns whether there are any. */
  poll(): boolean {
    const hasChanged = this.#project.poll();
    if (hasChanged) this.#forget();
    return hasChanged;
  }

  /** The wiring of each program. For a file that cannot be parsed, the last version that could be is used. */
  wirings(): readonly Wiring[] {
    return (this.#wirings ??= this.#project.programs().map((program) => new Wiring(program)));
  }

  report(): Report {
    return (this.#report ??= check(this.wirings()));
  }

  /** Whether the user's file at a path is part of some program. */
  has(path: string): boolean {
    return this.wirings().some(
      ({ program: { sources, types, unparsed } }) =>
        sources.has(types.keyOf(path)) || unparsed.some((file) => file.path === path),
    );
  }

  /** Fails if a file cannot be parsed. A command that runs once has no earlier version to fall back on. */
  expectParsed(): void {
    const file = this.wirings()
      .flatMap(({ program }) => program.unparsed)
      .find(({ isHarmless }) => !isHarmless);
    if (file)
      throw new Failure(
        `${shownPath(file.path)} cannot be parsed: ${file.problem.reason}. ${file.problem.remedy}.`,
      );
  }

  close(): void {
    this.#project.close();
  }

  #forget(): void {
    this.#wirings = undefined;
    this.#report = undefined;
  }
}

/** Reads a project once. */
export function withSession<T>(config: string, use: (session: Session) => T): T {
  const session = new Session(config);
  try {
    session.expectParsed();
    return use(session);
  } finally {
    session.close();
  }
}
