import { ReactorDiError } from "../../../runtime/error.js";
import type { Options } from "../options.js";
import { loadBabel } from "./babel.js";
import type { CompilerOrReason, Compiler } from "./compiler.js";
import { loadSwc } from "./swc.js";

/** The compilers, in order of preference. */
const COMPILERS = {
  swc: { load: loadSwc, install: "@swc/core@1" },
  babel: { load: loadBabel, install: "@babel/core@7" },
};

type Name = keyof typeof COMPILERS;

const loaded: Partial<Record<Name, CompilerOrReason>> = {};

/** The first compiler that works, of those that the options allow. */
export function chooseCompiler({ compiler }: Options, filename: string): Compiler {
  const names = compiler ? [compiler] : (Object.keys(COMPILERS) as Name[]);
  const reasons: string[] = [];
  for (const name of names) {
    const candidate = (loaded[name] ??= COMPILERS[name].load());
    if (typeof candidate !== "string") return candidate;
    reasons.push(candidate);
  }
  const commands = names.map((name) => `"npm install --save-dev ${COMPILERS[name].install}"`).join(" or ");
  const remedy = compiler ? `${commands}, or remove the option compiler: "${compiler}"` : commands;
  throw new ReactorDiError(
    "NO_COMPILER",
    `reactor-di cannot compile ${filename}: ${reasons.join(", and ")}. Run ${remedy}.`,
  );
}
