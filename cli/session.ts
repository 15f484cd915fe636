import { check } from "./check/index.js";
import type { Report } from "./check/finding.js";
import { Failure } from "./failure.js";
import { shownPath } from "./paths.js";
import type { Unsaved } from "./project/files.js";
import { Project } from "./project/index.js";
import { Wiring } from "./wiring/index.js";

/** The checker under every front end. It does nothing twice while nothing changes. */
export class Session {
  readonly #project: Project;
  #wirings: readonly Wiring[] | undefined;
  #report: Report | undefined;

  /** `config` is the absolute path of a tsconfig.json. */
  constructor(config: string) {
    this.#project = new Project(config);
  }

  /** Puts text in the place of some files, and takes back what an earlier call put there. */
  edit(unsaved: Unsaved): void {
    if (this.#project.edit(unsaved)) this.#forget();
  }

  /** Looks for changes on the disk. Gives whether there are any. */
  poll(): boolean {
    const hasChanged = this.#project.poll();
    if (hasChanged) this.#forget();
    return hasChanged;
  }

  /** One for each program. A file that cannot be parsed counts as it was when it last could. */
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

  /** Fails on a syntax error, for a front end that gets no second chance. */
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
