import { PACKAGE } from "../../babel-plugin/src/options.js";
import type { Member } from "../../babel-plugin/src/model.js";
import { Failure } from "../failure.js";
import type { Libraries } from "../library/index.js";
import { once } from "../maps.js";
import { isDeclarationFile, isOwnCode, shownPath } from "../paths.js";
import type { Declaration, Source } from "../source/source.js";
import type { Config } from "./config.js";
import { importSourceFinder } from "./import-sources.js";
import type { Imports } from "./imports.js";
import type { ParseProblem, Sources } from "./sources.js";
import type { Types } from "./types.js";

/** A file of the user's that could not be parsed. */
export interface UnparsedFile {
  readonly path: string;
  readonly problem: ParseProblem;
  /** TypeScript accepts it and it does not mention reactor-di, so the rest of the project can still be checked. */
  readonly isHarmless: boolean;
}

/** One TypeScript program at one moment. */
export interface Program {
  readonly config: Config;
  readonly types: Types;
  readonly imports: Imports;
  /** The user's files and those of libraries, by their keys, in the order of their paths. */
  readonly sources: ReadonlyMap<string, Source>;
  readonly unparsed: readonly UnparsedFile[];
  /** The class that each provider of a library builds, if its compiled code shows that. */
  readonly built: ReadonlyMap<Member, Declaration | "plain">;
  /** The projects that it refers to, and imports nothing from. */
  readonly unreached: readonly Config[];
  /** Whether it is certain that no class of a file was compiled by our plugins. */
  hasNoWiring(key: string): boolean;
  /** Whether other TypeScript projects are built on a file. */
  isShared(path: string): boolean;
}

export interface Readers {
  readonly configs: readonly Config[];
  readonly sources: Sources;
  readonly libraries: Libraries;
}

export function readProgram(config: Config, types: Types, imports: Imports, readers: Readers): Program {
  const { configs, sources, libraries } = readers;
  const paths = types.program.getSourceFileNames().toSorted();
  const own: Source[] = [];
  const unparsed: UnparsedFile[] = [];
  for (const path of paths.filter(isOwnCode)) {
    const { text = "", source, problem } = sources.read(path) ?? {};
    if (source) own.push(source);
    if (problem === undefined) continue;
    const isHarmless =
      !source && !text.includes(PACKAGE) && types.program.getSyntacticDiagnostics(path).length === 0;
    unparsed.push({ path, problem, isHarmless });
  }
  const declarationFiles = paths.filter(isDeclarationFile);
  const library = libraries.read(declarationFiles);
  imports.fetch([...own, ...library.sources], types);
  checkInstalled(own, imports);

  const importSourcesOf = importSourceFinder(imports, types);
  const all = [
    ...own.map((source) => sources.withImportSources(source, importSourcesOf(source))),
    ...library.sources,
  ];
  const keyOf = ({ kind, path }: Source, index: number): string =>
    kind === "untyped" ? `${index}` : types.keyOf(path);
  const loaded = new Set<string>(paths);
  const isRead = ({ fileNames }: Config): boolean => fileNames.some((name) => loaded.has(name));
  const others = configs.filter((other) => other !== config);
  const declarationFilesByKey = once(
    () => new Map(declarationFiles.map((path) => [types.keyOf(path), path])),
  );
  const sharedFiles = new Set(
    configs.flatMap(({ isComposite, fileNames }) => (isComposite ? fileNames : [])),
  );
  return {
    config,
    types,
    imports,
    sources: new Map(all.map((source, index) => [keyOf(source, index), source])),
    unparsed,
    built: library.built,
    unreached: others.filter(
      (other) => config.references.includes(other.path) && !other.isProgram && !isRead(other),
    ),
    hasNoWiring(key) {
      const path = declarationFilesByKey().get(key);
      return path !== undefined && libraries.hasNoWiring(path);
    },
    isShared: (path) => sharedFiles.has(path),
  };
}

/** Without reactor-di's types, no marker or call would be recognized, and the check would pass for no reason. */
function checkInstalled(sources: readonly Source[], imports: Imports): void {
  const user = sources.find(
    (source) => source.usage.specifiers.has(PACKAGE) && imports.targetOf(source, PACKAGE) === undefined,
  );
  if (!user) return;
  throw new Failure(
    `TypeScript cannot find ${PACKAGE} from ${shownPath(user.path)}. Install the project's dependencies.`,
  );
}
