import { posix } from "node:path";
import type * as t from "@babel/types";
import type { API, ModuleResolver, Symbol } from "typescript/sync";
import { remember } from "../maps.js";
import { isOwnCode } from "../paths.js";
import type { Source } from "../source/source.js";
import type { Query, Types } from "./types.js";

/** Resolves the imports of one program. The results stay valid while files are only edited. */
export class Imports {
  readonly #api: API;
  /** Files in one folder and of one module format resolve specifiers in the same way, so they share a table. */
  readonly #byKind = new Map<string, Map<string, string | undefined>>();
  readonly #bySource = new WeakMap<Source["usage"], Map<string, string | undefined>>();
  /** For each import that could not be resolved, a function that tells whether it can be now. */
  readonly #failed: (() => boolean)[] = [];
  #resolver: ModuleResolver | undefined;

  constructor(api: API) {
    this.#api = api;
  }

  /** Resolves all imports of some files, in one request to TypeScript. */
  fetch(sources: readonly Source[], types: Types): void {
    types.all(
      sources.flatMap((source) => (this.#bySource.has(source.usage) ? [] : (this.#ask(source, types) ?? []))),
    );
  }

  /** The key of the file that a specifier resolves to. The key of an ambient module is its name. */
  targetOf(source: Source, specifier: string): string | undefined {
    return this.#bySource.get(source.usage)?.get(specifier);
  }

  /** Whether a package was installed, or a file written, where an import had found nothing. */
  hasNewlyResolved(): boolean {
    return this.#failed.some((hasChanged) => hasChanged());
  }

  dispose(): void {
    this.#resolver?.dispose();
  }

  #ask(source: Source, types: Types): Query<void> | undefined {
    const { path, usage } = source;
    const kind = `${path.slice(0, path.lastIndexOf("/") + 1)}${path.slice(-3)}${usage.hasRequire ? path : ""}`;
    const table = remember(this.#byKind, kind, () => new Map<string, string | undefined>());
    this.#bySource.set(usage, table);
    const wanted = [...usage.specifiers].filter(([specifier]) => !table.has(specifier));
    for (const [specifier] of wanted) table.set(specifier, undefined);
    return wanted.length > 0 ? this.#fill(table, path, wanted, types) : undefined;
  }

  *#fill(
    table: Map<string, string | undefined>,
    path: string,
    wanted: readonly (readonly [string, t.Node])[],
    types: Types,
  ): Query<void> {
    const offsets = wanted.map(([, { start }]) => start!);
    const modules = yield* types.checker.getSymbolAtPosition.gen(path, offsets);
    for (const [index, [specifier]] of wanted.entries()) {
      const module = modules[index];
      table.set(specifier, module ? keyOf(module, types) : this.#watch(specifier, path, types));
    }
  }

  /**
   * Remembers an import that has no module symbol. Returns its file if that is the user's and merely has no
   * exports yet.
   */
  #watch(specifier: string, path: string, types: Types): string | undefined {
    const resolver = (this.#resolver ??= this.#api.createModuleResolver(types.program.getCompilerOptions()));
    const find = (): string | undefined =>
      resolver.resolveModuleName(specifier, posix.dirname(path)).resolvedModule?.resolvedFileName;
    const before = find();
    this.#failed.push(() => find() !== before);
    return before !== undefined && isOwnCode(before) ? types.keyOf(before) : undefined;
  }
}

/** A file's symbol is named after its path, in quotes and without its extension. */
function keyOf({ name, declarations }: Symbol, types: Types): string {
  const stem = types.keyOf(name.slice(1, -1));
  return declarations.find(({ path }) => path.startsWith(stem))?.path ?? name;
}
