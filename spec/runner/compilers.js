import { createRequire } from "node:module";
import { extname } from "node:path";
import babelCore from "@babel/core";
import swcCore from "@swc/core";
import babelPlugin from "reactor-di/babel-plugin";
import { CACHE } from "../../scripts/toolchain.js";

// The two real compilers behind one interface.
//   rewrite(code, filename, options): the plugin alone, TypeScript in and out. `null` leaves it out.
//   compile(code, filename, { options, ...setUp }): the whole build, to { code, map }.

export const WASM = createRequire(import.meta.url).resolve("reactor-di/swc-plugin");

const isTypeScript = (filename) => /\.[cm]?tsx?$/.test(filename);
const hasJsx = (filename) => extname(filename).endsWith("x");

/** The settings that a build has unless a set-up says otherwise. */
const DEFAULTS = {
  target: "es2022",
  module: "es6",
  decorators: "standard",
  useDefineForClassFields: true,
  verbatimModuleSyntax: false,
  sourceMaps: false,
};

/** The first version of Chrome with all of a target's syntax. */
const CHROME = { es2017: "58", es2020: "80", es2022: "94", esnext: "134" };

export const babel = {
  name: "Babel",

  rewrite(code, filename, options = {}, { decorators } = {}) {
    const syntax = [decorators === "legacy" ? "decorators-legacy" : "decorators", "decoratorAutoAccessors"];
    if (isTypeScript(filename)) syntax.push("typescript");
    if (hasJsx(filename)) syntax.push("jsx");
    return babelCore.transformSync(code, {
      filename,
      configFile: false,
      babelrc: false,
      highlightCode: false,
      compact: false,
      parserOpts: { plugins: syntax },
      plugins: options ? [[babelPlugin, options]] : [],
    }).code;
  },

  compile(code, filename, { options = {}, ...setUp } = {}) {
    const { target, module, decorators, useDefineForClassFields, verbatimModuleSyntax, sourceMaps } = {
      ...DEFAULTS,
      ...setUp,
    };
    const typescript = {
      allowDeclareFields: useDefineForClassFields,
      onlyRemoveTypeImports: verbatimModuleSyntax,
    };
    const env = {
      targets: { chrome: CHROME[target] },
      modules: module === "commonjs" ? "commonjs" : false,
      include:
        useDefineForClassFields && decorators !== "legacy"
          ? []
          : ["transform-class-properties", "transform-private-methods", "transform-class-static-block"],
    };
    return babelCore.transformSync(code, {
      filename,
      configFile: false,
      babelrc: false,
      highlightCode: false,
      compact: false,
      sourceMaps,
      assumptions: { setPublicClassFields: !useDefineForClassFields },
      presets: [
        ["@babel/preset-env", env],
        ...(hasJsx(filename) ? ["@babel/preset-react"] : []),
        ["@babel/preset-typescript", typescript],
      ],
      plugins: [
        [babelPlugin, options],
        ["@babel/plugin-proposal-decorators", { version: decorators === "legacy" ? "legacy" : "2023-11" }],
      ],
    });
  },
};

function swcParser(filename) {
  return isTypeScript(filename)
    ? { syntax: "typescript", decorators: true, tsx: hasJsx(filename) }
    : {
        syntax: "ecmascript",
        decorators: true,
        decoratorsBeforeExport: true,
        autoAccessors: true,
        jsx: hasJsx(filename),
      };
}

const swcPlugins = (options) => ({
  runPluginFirst: true,
  cacheRoot: `${CACHE}/swc`,
  plugins: options ? [[WASM, options]] : [],
});

export const swc = {
  name: "SWC",

  rewrite(code, filename, options = {}) {
    return swcCore.transformSync(code, {
      filename,
      swcrc: false,
      jsc: {
        parser: swcParser(filename),
        target: "esnext",
        preserveAllComments: true,
        experimental: {
          ...swcPlugins(options),
          disableBuiltinTransformsForInternalTesting: true,
          keepImportAttributes: true,
        },
      },
    }).code;
  },

  compile(code, filename, { options = {}, ...setUp } = {}) {
    const { target, module, decorators, useDefineForClassFields, verbatimModuleSyntax, sourceMaps } = {
      ...DEFAULTS,
      ...setUp,
    };
    const lowering = decorators === "legacy" ? { legacyDecorator: true } : { decoratorVersion: "2023-11" };
    const { code: output, map } = swcCore.transformSync(code, {
      filename,
      swcrc: false,
      sourceMaps,
      module: { type: module },
      jsc: {
        parser: swcParser(filename),
        target,
        transform: { ...lowering, useDefineForClassFields, verbatimModuleSyntax },
        experimental: swcPlugins(options),
      },
    });
    return { code: output, map: map && JSON.parse(map) };
  },
};

export const COMPILERS = [babel, swc];
