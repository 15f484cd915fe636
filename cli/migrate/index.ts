import { createRequire } from "node:module";
import { decoratorOf } from "../../babel-plugin/src/model.js";
import { PACKAGE } from "../../babel-plugin/src/options.js";
import type { Command } from "../arguments.js";
import { applyChanges } from "../edit/index.js";
import { Failure } from "../failure.js";
import { shownPath } from "../paths.js";
import { findConfig } from "../project/config.js";
import { Project } from "../project/index.js";
import type { Program } from "../project/program.js";
import { Codebase } from "./code/codebase.js";
import { Facts } from "./code/facts.js";
import type { File } from "./code/file.js";
import { migrateContainers } from "./containers/index.js";
import { inversify } from "./containers/inversify.js";
import { tsyringe } from "./containers/tsyringe.js";
import { Editors } from "./editing/editor.js";
import { migrateNest } from "./nest/index.js";
import { nothingMoves, type Outcome } from "./outcome.js";
import { reportOn } from "./report.js";

interface Library {
  readonly name: string;
  readonly package: string;
  migrate(code: Codebase, facts: Facts, editors: Editors): Outcome;
}

/** A project that uses several is moved from the first of them. */
const LIBRARIES: readonly Library[] = [
  { ...tsyringe, migrate: (...args) => migrateContainers(tsyringe, ...args) },
  { ...inversify, migrate: (...args) => migrateContainers(inversify, ...args) },
  { name: "NestJS", package: "@nestjs/common", migrate: migrateNest },
];

/** Gives what to print: the diff or the list of saved files, and then the report. */
export function migrate({ project: given, shouldWrite }: Command & { name: "migrate" }): string {
  const config = findConfig(given);
  const project = new Project(config);
  try {
    const program = onlyProgramOf(project.programs(), config);
    expectAllRead(program);
    const code = new Codebase(program);
    const library = LIBRARIES.find((each) => code.files.some((file) => imports(file, each)));
    if (!library)
      return `No file of ${shownPath(config)} imports tsyringe, inversify or @nestjs/common, so there is nothing to migrate.\n`;
    expectInstalled(code, library);

    const facts = new Facts(program.types);
    const editors = new Editors(code, facts);
    const outcome =
      outcomeIfBegun(code) ?? outcomeIfUntyped(code, library) ?? library.migrate(code, facts, editors);
    const changes = editors.changes().filter(({ before, after }) => before !== after);
    const texts = new Map([
      ...code.files.map(({ source }) => [source.path, source.text] as const),
      ...changes.map(({ path, after }) => [path, after] as const),
    ]);
    const report = reportOn({
      library,
      outcome,
      changes,
      wasWritten: shouldWrite,
      remainingFiles: [...texts.values()].filter((text) =>
        new RegExp(`from\\s*["']${library.package}["']`).test(text),
      ).length,
      isInstalled: isInstalledFor(config),
      hasDisposableTypes: program.types.program
        .getSourceFileNames()
        .some((path) => /lib\.\w+\.disposable\.d\.ts$|\/@types\/node\//.test(path)),
    });
    return [applyChanges(changes, shouldWrite), report].filter(Boolean).join("\n");
  } finally {
    project.close();
  }
}

const imports = ({ source }: File, library: Library): boolean => source.usage.specifiers.has(library.package);

/** Where the two injectors already run side by side, the user's own modules decide where the rest belongs. */
function outcomeIfBegun({ files }: Codebase): Outcome | undefined {
  const [at] = files.flatMap((file) =>
    file.source.model.classes.flatMap((each) =>
      decoratorOf(each, "module") ? file.at(each.node.id ?? each.node) : [],
    ),
  );
  const reason = "the project already has this module, and migrate does not add to one";
  const remedy = "Move the rest by hand, as node_modules/reactor-di/docs/migrating.md shows.";
  return at && nothingMoves([{ at, reason, remedy }], "What is left");
}

/** Modules are written with types, which a JavaScript file cannot have. */
function outcomeIfUntyped({ files }: Codebase, library: Library): Outcome | undefined {
  const problems = files
    .filter((file) => /\.[cm]?jsx?$/.test(file.source.path) && imports(file, library))
    .map((file) => ({
      at: file.at(file.source.usage.specifiers.get(library.package)!),
      reason: "this JavaScript file uses it, and migrate writes TypeScript",
      remedy: "Make it a TypeScript file.",
    }));
  return problems.length > 0 ? nothingMoves(problems, "Every provider") : undefined;
}

function onlyProgramOf(programs: readonly Program[], config: string): Program {
  if (programs.length === 1) return programs[0]!;
  const names = programs.map((program) => shownPath(program.config.path)).join(", ");
  throw new Failure(
    `${shownPath(config)} stands for several projects, and migrate reads one. Name one of them: ${names}.`,
  );
}

/** A file that cannot be read could use anything that is about to change. */
function expectAllRead({ config, types, unparsed }: Program): void {
  const loaded = new Set<string>(types.program.getSourceFileNames());
  const unreadable = config.fileNames.find((path) => !loaded.has(path));
  if (unreadable)
    throw new Failure(
      `${shownPath(unreadable)} cannot be read. Correct that, and run the command again. Nothing was written.`,
    );
  const [error] = types.program.getSyntacticDiagnostics();
  const [path, problem] = unparsed[0]
    ? [unparsed[0].path, unparsed[0].problem]
    : [error?.fileName, error?.text];
  if (path)
    throw new Failure(
      `${shownPath(path)} cannot be parsed. Correct its syntax: ${problem}\nNothing was written.`,
    );
}

/** Without the library's types, the calls of a container could not be told from any others. */
function expectInstalled(code: Codebase, library: Library): void {
  const file = code.files.find(
    (each) =>
      imports(each, library) && code.program.imports.targetOf(each.source, library.package) === undefined,
  );
  if (file)
    throw new Failure(
      `TypeScript cannot find ${library.package} from ${shownPath(file.source.path)}. Install the project's dependencies.`,
    );
}

function isInstalledFor(config: string): boolean {
  try {
    return !!createRequire(config).resolve(`${PACKAGE}/package.json`);
  } catch {
    return false;
  }
}
