import { execFileSync } from "node:child_process";
import { COMPILERS } from "../../spec/runner/compilers.js";
import { buildProject } from "../../spec/runner/project.js";

/** What every test program may use. A `Resource` writes its name into `log` when it is finalized. */
const PRELUDE = `
  import { build, cached, component, create, createScope, dispose, lawOfDemeter, module, override } from "reactor-di";
  import type { Lookup, Transient } from "reactor-di";
  export const log: string[] = [];
  export class Resource {
    name = this.constructor.name;
    [Symbol.dispose]() { log.push(this.name); }
  }
  export const named = (name: string) => Object.assign(new Resource(), { name });`;

/**
 * Describes a suite once for each compiler. `suite` gets `load(source)`, which gives a program's exports,
 * and `run(source)`, which gives what it prints in a process of its own, where `gc()` is at hand.
 */
export function describeCompiled(title, suite) {
  for (const compiler of COMPILERS) {
    const build = (source, settings) => buildProject(compiler, { "main.ts": PRELUDE + source }, settings);
    describe(`${title}, through ${compiler.name}`, () =>
      suite({
        load: (source, settings) => build(source, settings).load("main.js"),
        run: (source) =>
          execFileSync(process.execPath, ["--expose-gc", "main.js"], {
            cwd: build(source).folder,
            encoding: "utf8",
          }).trim(),
      }));
  }
}
