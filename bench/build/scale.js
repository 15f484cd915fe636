import { compare, figure, printTable, processorTime, ratio } from "../report.js";
import { report } from "../targets.js";
import { CLOCK, compile, runProgram, writeProject } from "../workspace.js";
import { babelWith } from "./babel.js";

/** @param {number} size */
function moduleOf(size) {
  const each = (/** @type {(index: number) => string} */ print) =>
    Array.from({ length: size }, (_, index) => print(index)).join("\n");
  return `
    import { CachingStrategy, component, module } from "reactor-di";
    ${CLOCK}
    const start = now();
    ${each((index) => `@component class C${index} { declare c${(index + 1) % size}: object; }`)}
    @module(CachingStrategy.NOT_THREAD_SAFE) class App { ${each((index) => `declare c${index}: C${index};`)} }
    let link = new App().c0;
    for (let index = 1; index < ${size}; index++) link = link["c" + index];
    console.log(now() - start);`;
}

/** @type {Record<string, (code: string) => () => number | Promise<number>>} */
const STEPS = {
  "compile with Babel": (code) => () => processorTime(() => babelWith(true)(code)),
  "compile with SWC": (code) => () => processorTime(() => compile(code)),
  "the host's share: the output again, with no plugin": (code) => {
    const output = compile(code);
    return () => processorTime(() => compile(output, null));
  },
  "define, and build every provider": (code) => {
    const folder = writeProject(`scale ${code.length}`, { "main.js": compile(code) });
    return () => runProgram(folder);
  },
};

/** @param {number} rounds */
export async function benchScale(rounds) {
  const rows = [["", "500 providers", "5,000 providers", "ratio"]];
  for (const [title, step] of Object.entries(STEPS)) {
    const { small, large } = await compare(
      { small: step(moduleOf(500)), large: step(moduleOf(5000)) },
      title.includes("Babel") ? 1 : rounds,
    );
    if (title.includes("SWC")) report("compileGrowth", [large.best / small.best]);
    rows.push([title, figure(small), figure(large), ratio(large.best / small.best)]);
  }
  printTable("One very large module, ms", rows);
}
