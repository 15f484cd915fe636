import type { Input } from "../compilers/compiler.js";
import { parseLoosely } from "../compilers/parse.js";
import { countBreaks } from "../lines/maps.js";
import { type Script, scriptsOf } from "./scripts.js";

/** Compiles a script and keeps its lines. `undefined` means "unchanged". */
type Compile = (script: Input) => string | undefined;

/** A statement that stands before each script, so that the output can be cut apart again. */
const DIVIDER = "reactorDi$script;";

/**
 * Compiles the scripts of a Vue or Svelte file where they stand. No line moves, because Vue passes a script on
 * as a separate module, and so drops the source maps of the plugins before it.
 */
export function rewriteComponent(component: Input, compile: Compile): string | undefined {
  const scripts = scriptsOf(component.code);
  // The two scripts of a component see each other's imports and classes.
  const groups =
    scripts.length > 1 && shareScope(component, scripts) ? [scripts] : scripts.map((one) => [one]);
  const edits = groups.flatMap((group) => compileGroup(component, group, compile));
  if (edits.length === 0) return undefined;
  return edits.reduceRight(
    (code, [{ start, end }, text]) => code.slice(0, start) + text + code.slice(end),
    component.code,
  );
}

/** Joins scripts into one program, in which each script is on the lines that it has in the component. */
function join({ code, filename }: Input, scripts: readonly Script[]): Input {
  let program = "";
  for (const { start, end } of scripts) {
    const breaks = countBreaks(code.slice(0, start)) - countBreaks(program);
    // The script before may end in a comment, or without a semicolon.
    program += program ? `${"\n".repeat(Math.max(breaks, 1))};` : "\n".repeat(breaks);
    program += DIVIDER + code.slice(start, end);
  }
  const { language } = scripts.find((script) => script.language.startsWith("ts")) ?? scripts[0]!;
  return { code: program, filename: `${filename}.${language}` };
}

/** Whether the scripts parse as one program. They do not if both declare the same name, or one has a syntax error. */
function shareScope(component: Input, scripts: readonly Script[]): boolean {
  const { code, filename } = join(component, scripts);
  try {
    return parseLoosely(code, filename).errors.every(({ reasonCode }) => reasonCode !== "VarRedeclaration");
  } catch {
    return false;
  }
}

function compileGroup(component: Input, scripts: readonly Script[], compile: Compile): [Script, string][] {
  const program = join(component, scripts);
  let compiled: string | undefined;
  try {
    compiled = compile(program);
  } catch (error) {
    if (error instanceof Error) {
      error.message = error.message.replaceAll(program.filename, () => component.filename);
    }
    throw error;
  }
  if (compiled === undefined) return [];
  const [imports = "", ...parts] = compiled.replaceAll(/<\/(?=script)/gi, "<\\/").split(DIVIDER);
  return scripts.map((script, index) => {
    const text = (index === 0 ? imports.trim() : "") + parts[index]!.trimEnd();
    const missing = countBreaks(component.code.slice(script.start, script.end)) - countBreaks(text);
    return [script, text + "\n".repeat(Math.max(missing, 0))];
  });
}
