import { DECORATORS, MARKERS } from "../../babel-plugin/src/model.js";
import { PACKAGE } from "../../babel-plugin/src/options.js";
import { remember } from "../maps.js";
import type { Source } from "../source/source.js";
import type { Imports } from "./imports.js";
import type { Types } from "./types.js";

const NAMES = new Set<string>([...DECORATORS, ...MARKERS]);

const candidates = new WeakMap<Source, readonly string[]>();

/** The specifiers that may re-export reactor-di's decorators and markers, going by the names that a file imports. */
export function candidatesIn(source: Source): readonly string[] {
  return remember(candidates, source, () => {
    const { bindings, usage, program } = source;
    const named = [...bindings.imports.values()]
      .filter(({ path: [name] }) => (name === undefined ? usage.hasDecorators : NAMES.has(name)))
      .map(({ specifier }) => specifier);
    const required = program.body.flatMap((statement) =>
      statement.type === "TSImportEqualsDeclaration" &&
      statement.moduleReference.type === "TSExternalModuleReference"
        ? statement.moduleReference.expression.value
        : [],
    );
    return [...new Set([...named, ...required])].filter((specifier) => specifier !== PACKAGE);
  });
}

/**
 * Returns a function that finds the specifiers through which a file imports reactor-di's decorators and markers.
 * The plugin needs the option `importSources` for these, but the checker can follow re-exports.
 */
export function importSourceFinder(imports: Imports, types: Types): (source: Source) => string[] {
  const verdicts = new Map<string, boolean>();
  return (source) =>
    candidatesIn(source).filter((specifier) => {
      const target = imports.targetOf(source, specifier);
      const { start } = source.usage.specifiers.get(specifier)!;
      return target !== undefined && remember(verdicts, target, () => reExports(source.path, start!, types));
    });
}

function reExports(path: string, offset: number, types: Types): boolean {
  const { checker, ts } = types;
  const module = checker.getSymbolAtPosition(path, offset);
  const exported = module ? [...NAMES].map((name) => checker.getMemberInModuleExports.gen(module, name)) : [];
  return types
    .all(exported)
    .some(
      (symbol) =>
        symbol &&
        types.ourName(symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol),
    );
}
