import { transformSync } from "esbuild";

// Files that use reactor-di but none of its decorators, and that any parsing and printing would change.
// They are kept as text, because a formatter would change them too.

const library = transformSync(
  `import { ReactorDiError } from "reactor-di";



export function fail(reason: string): never {
  throw new ReactorDiError("LIBRARY", reason);
}`,
  { loader: "ts", sourcemap: "external", sourcefile: "../library-source/index.ts" },
);

const main = (more = "") => `import { fail } from "./library/index.js";
import * as barrel from "./barrel.js";
import { same, sample, Shop } from "./shop.js";
${more}
try { fail("on purpose") } catch (error) { console.log((error as Error).message) }
console.log(typeof barrel.cached, same(sample).length, new Shop().name);
`;

const FILES = {
  "main.ts": main(),
  "barrel.ts": `import { cached } from 'reactor-di'; export { cached }\nexport { module as root } from 'reactor-di'\n`,
  "shop.ts": `\uFEFF/*! A licence that must stay */
/** @module shop */
import { dispose , } from 'reactor-di'

export const sample = \`import { module } from "reactor-di";
@module class Café {}\`
export const same = <T,>( value : T ) => ( ( value ) )
export const unused = /* @__PURE__ */ dispose.bind( 0x10 , 1_000 )
export class Shop { name = 'caf\\u00e9 𠮷' }
`.replaceAll("\n", "\r\n"),
  "library/index.js": `${library.code}//# sourceMappingURL=index.js.map\n`,
  "library/index.js.map": library.map,
};

/** What the project prints when it runs. */
export const PRINTED = /on purpose\nfunction \d+ café 𠮷/;

const withImport = (name, text, others) => ({
  ...FILES,
  "main.ts": main(`import "./${name.replace(/\.ts$/, ".js")}";`),
  [name]: text,
  ...others,
});

/** The project, and what may be added to it. `passes` is set where every tool must pass, or every tool must fail. */
export const VARIANTS = {
  plain: { title: "unusual syntax and a built library", files: FILES, passes: true },
  commonJs: {
    title: "CommonJS that returns early",
    files: withImport(
      "early.cjs",
      `const di = require("reactor-di");\nif (di) return;\nconsole.log("late");\n`,
    ),
  },
  foreign: {
    title: "another library's decorator with the name of one of ours",
    files: withImport(
      "foreign.ts",
      `import { dispose } from "reactor-di";\nimport { cached } from "./memo.js";\n\n\nclass A { @cached get a() { return dispose } }\nconsole.log(typeof new A().a)\n`,
      { "memo.ts": "export function cached(..._: unknown[]): void {}\n" },
    ),
  },
  syntaxError: {
    title: "a syntax error",
    files: withImport(
      "broken.ts",
      `import { dispose } from "reactor-di";\n\n\n   const broken = dispose(;\n`,
    ),
    passes: false,
  },
  missingImport: {
    title: "an import of a missing file",
    files: withImport(
      "lost.ts",
      `import { dispose } from "reactor-di";\n\n\n   import { lost } from   "./nowhere.js";\nconsole.log(lost, dispose);\n`,
    ),
  },
  browserField: {
    title: "a decorated file that the browser field leaves out",
    files: withImport("shared/index.ts", `import "./server.ts";\n`, {
      "shared/package.json": JSON.stringify({ type: "module", browser: { "./server.ts": false } }),
      "shared/server.ts": `import { component } from "reactor-di";\n@component class Server {}\nconsole.log("secret", Server);\n`,
    }),
    passes: true,
    isForBrowsers: true,
  },
};

/** A decorator of ours that the plugin cannot know by its import. */
export const UNLISTED_BARREL = withImport(
  "unlisted.ts",
  `import { cached } from "./barrel.js";\nclass A { @cached get a() { return 1; } }\nconsole.log(new A().a);\n`,
);
