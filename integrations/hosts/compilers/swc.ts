import { join } from "node:path";
import type * as Swc from "@swc/core";
import { isTypeScript, mayHaveJsx } from "../files.js";
import { load, locate, PACKAGE_ROOT } from "../packages.cjs";
import type { CompilerOrReason, Compiler, Input, Output, SourceMap } from "./compiler.js";
import { doubleDecoratorParentheses } from "./swc-parentheses.js";

const WASM = join(PACKAGE_ROOT, "swc-plugin/plugin.wasm");

/** The plugin interface changed in 1.16. Before 1.16.20, SWC prints `<T,>() => …` without the comma that TSX needs. */
const [OLDEST_MINOR, OLDEST_PATCH] = [16, 20];

/** A trial file. It has a function, because an SWC with another plugin interface fails only on those. */
const PROBE: Input = {
  filename: "probe.ts",
  code: `import { cached } from "reactor-di"; class A { @cached get a() { return () => 0; } }`,
};

export function loadSwc(): CompilerOrReason {
  const manifest = locate("@swc/core/package.json");
  if (manifest === undefined) return "@swc/core is not installed";
  const { version } = load<{ version: string }>(manifest);
  const [major, minor = 0, patch = 0] = version.split(".").map((part) => Number.parseInt(part));
  if (major !== 1 || minor < OLDEST_MINOR || (minor === OLDEST_MINOR && patch < OLDEST_PATCH))
    return `@swc/core ${version} is not 1.${OLDEST_MINOR}.${OLDEST_PATCH} or a later 1.x`;
  try {
    // SWC keeps the plugin's machine code in `.swc`, in the working folder, unless it is told otherwise.
    const cacheRoot = join(manifest, "../../../.cache/reactor-di");
    const compiler = swcCompiler(load(join(manifest, "..")), cacheRoot);
    compiler.rewrite(PROBE, []);
    return compiler;
  } catch (error) {
    const [cause] = String((error as Error).message ?? error)
      .trim()
      .split("\n");
    return `@swc/core ${version} cannot run the plugin (${cause})`;
  }
}

function swcCompiler(swc: typeof Swc, cacheRoot: string): Compiler {
  function run({ code, filename, map }: Input, { jsc, ...options }: Swc.Options): Output {
    const output = swc.transformSync(code, {
      ...options,
      filename,
      swcrc: false,
      configFile: false,
      sourceMaps: true,
      inputSourceMap: map ? JSON.stringify(map) : false,
      jsc: { ...jsc, parser: parserFor(filename) },
    });
    return { code: output.code, map: JSON.parse(output.map!) as SourceMap };
  }

  function runPlugin(input: Input, importSources: readonly string[]): Output {
    const experimental = {
      plugins: [[WASM, { importSources }]] satisfies Swc.WasmPlugin[],
      runPluginFirst: true,
      cacheRoot,
      // This is the only way to make SWC print TypeScript.
      disableBuiltinTransformsForInternalTesting: true,
      keepImportAttributes: true,
    };
    return run(input, { jsc: { target: "esnext", preserveAllComments: true, experimental } });
  }

  return {
    rewrite(input, importSources) {
      // Errors come from this run, so that they show the code as it was written.
      const output = runPlugin(input, importSources);
      const doubled = doubleDecoratorParentheses(input);
      if (doubled === undefined) return output;
      const { code, map } = runPlugin({ ...input, code: doubled }, importSources);
      return { code, map: { ...output.map, names: map.names, mappings: map.mappings } };
    },

    lower: (input, lowering) =>
      run(input, {
        module:
          lowering.format === "module"
            ? { type: "nodenext" }
            : ({ type: "commonjs", ignoreDynamic: true, exportInteropAnnotation: true } as Swc.ModuleConfig),
        jsc: {
          target: "es2022",
          keepClassNames: true,
          transform: {
            ...(lowering.experimentalDecorators
              ? { legacyDecorator: true, decoratorMetadata: lowering.emitDecoratorMetadata }
              : { decoratorVersion: "2023-11" }),
            useDefineForClassFields: lowering.useDefineForClassFields,
            verbatimModuleSyntax: lowering.verbatimModuleSyntax,
            react: lowering.jsx,
          },
          experimental: { keepImportAttributes: true },
        },
      }),
  };
}

function parserFor(filename: string): Swc.ParserConfig {
  return isTypeScript(filename)
    ? { syntax: "typescript", decorators: true, tsx: mayHaveJsx(filename) }
    : {
        syntax: "ecmascript",
        jsx: true,
        decorators: true,
        decoratorsBeforeExport: true,
        autoAccessors: true,
        explicitResourceManagement: true,
      };
}
