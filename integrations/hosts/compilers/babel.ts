import type * as Babel from "@babel/core";
import plugin from "../../../babel-plugin/src/index.js";
import { load, locate } from "../packages.cjs";
import { loweringOptions } from "./babel-lowering.js";
import type { CompilerOrReason, Compiler, Input, Output, SourceMap } from "./compiler.js";
import { parseAnyDecorators } from "./parse.js";

const NO_CONFIG = { configFile: false, babelrc: false, browserslistConfigFile: false } as const;

export function loadBabel(): CompilerOrReason {
  const manifest = locate("@babel/core/package.json");
  if (manifest === undefined) return "@babel/core is not installed";
  const { version } = load<{ version: string }>(manifest);
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major !== 8 && !(major === 7 && minor >= 26))
    return `@babel/core ${version} is not 7.26 or later, or 8`;
  try {
    return babelCompiler(load(locate("@babel/core")!), major);
  } catch (error) {
    return `@babel/core ${version} does not load (${(error as Error).message.split("\n")[0]})`;
  }
}

function babelCompiler(babel: typeof Babel, major: number): Compiler {
  function parse({ code, filename }: Input): Babel.ParseResult {
    return parseAnyDecorators(filename, (plugins) => {
      if (major === 7) plugins.push("explicitResourceManagement");
      // A Svelte script may export a snippet of its markup.
      const parserOpts = { plugins, allowUndeclaredExports: true };
      return babel.parseSync(code, { ...NO_CONFIG, filename, parserOpts })!;
    });
  }

  function run(tree: Babel.ParseResult, input: Input, options: Babel.TransformOptions): Output {
    const { code, map } = babel.transformFromAstSync(tree, input.code, {
      ...NO_CONFIG,
      ...options,
      filename: input.filename,
      cloneInputAst: false,
      compact: false,
      sourceMaps: true,
      sourceFileName: input.filename,
      inputSourceMap: (input.map ?? false) as Babel.TransformOptions["inputSourceMap"],
    })!;
    return { code: code!, map: map as SourceMap };
  }

  return {
    rewrite: (input, importSources) => run(parse(input), input, { plugins: [[plugin, { importSources }]] }),

    lower(input, lowering) {
      const tree = parse(input);
      return run(tree, input, loweringOptions(tree, input.filename, lowering, major));
    },
  };
}
