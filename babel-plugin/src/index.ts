import type { BabelFile, ConfigAPI, ParserOptions, PluginObj } from "@babel/core";
import { analyze } from "./analyze/index.js";
import { type Diagnostic, internalError, toError } from "./diagnostics.js";
import { emit } from "./emit/index.js";
import { firstImport, pruneImports } from "./imports.js";
import { type Options, readOptions } from "./options.js";
import { validate } from "./validate.js";

interface Plugin extends PluginObj {
  parserOverride(code: string, options: ParserOptions): undefined;
}

/**
 * The Babel plugin. Its one option, `importSources`, lists your own files that re-export reactor-di.
 *
 * @example
 * ```js
 * // babel.config.js
 * export default {
 *   presets: ["@babel/preset-typescript"],
 *   plugins: [["reactor-di/babel-plugin", { importSources: ["./di.js"] }]],
 * };
 * ```
 * @throws `INVALID_OPTION` for any other option, and one error that lists all the mistakes in a file.
 */
export default function reactorDi(api: ConfigAPI, given: object = {}): Plugin {
  api.assertVersion("^7.26.0 || ^8.0.0");
  const { options, problems } = readOptions(given);
  return {
    name: "reactor-di",
    // This hook runs after the other plugins have chosen their syntax, so the user's choice wins.
    parserOverride(code, parser) {
      if (options.importSources.some((source) => code.includes(source))) allowDecorators(parser);
      return undefined;
    },
    // A visitor would run after the TypeScript transform has begun to erase what is needed here.
    pre(file) {
      const diagnostics = problems.length > 0 ? problems : compile(file, options);
      if (diagnostics.length > 0) throw toError(diagnostics, file);
    },
    visitor: {},
  };
}

function allowDecorators(parser: ParserOptions): void {
  const plugins = (parser.plugins ??= []);
  const names = plugins.map((plugin) => (Array.isArray(plugin) ? plugin[0] : plugin));
  if (!names.includes("decorators") && !names.includes("decorators-legacy")) {
    plugins.push("decorators", "decoratorAutoAccessors");
  }
}

function compile(file: BabelFile, options: Options): Diagnostic[] {
  const { program } = file.ast;
  const position = firstImport(program, options);
  if (position < 0) return [];
  try {
    const model = analyze(program, options, file.opts.filename ?? undefined);
    const diagnostics = validate(model);
    if (diagnostics.length === 0 && emit(program, model, position)) {
      pruneImports(program, options);
      file.scope.crawl();
    }
    return diagnostics;
  } catch (error) {
    return [internalError(error instanceof Error ? (error.stack ?? error.message) : String(error))];
  }
}
