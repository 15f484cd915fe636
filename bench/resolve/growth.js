import { isChosen } from "../options.js";
import { compare, figure, printTable, ratio } from "../report.js";
import { report } from "../targets.js";
import { CLOCK, compile, runProgram, writeProject } from "../workspace.js";

// How the time of `start` and `dispose` grows with a program. Ten times the size is 10x if it is linear, and 100x if quadratic.

/** @import { Options } from "../options.js" */

const FACTOR = 10;

/**
 * @param {number} size
 * @param {(index: number) => string} print
 */
const each = (size, print) => Array.from({ length: size }, (_, index) => print(index)).join("\n");

/**
 * A component that uses an awaited value. Both have a finalizer.
 * @param {number} index
 * @param {string} [members]
 */
const service = (index, members = "") => `
  @component class Service${index} {
    declare link${index}: Link; ${members}
    tries = limits.tries * 2;
    [Symbol.dispose]() { closed++; }
  }`;

/**
 * The members of a module that provide both.
 * @param {number} index
 */
const providers = (index) => `
  @cached({ awaited: true }) get link${index}() { return connect(); }
  declare service${index}: Service${index};`;

/**
 * @param {string} name
 * @param {string} members
 */
const moduleOf = (name, members) => `@module(CachingStrategy.NOT_THREAD_SAFE) class ${name} { ${members} }`;

/** @param {number} size */
const oneModule = (size) =>
  each(size, (index) => service(index, index > 0 ? `declare service${index >> 1}: object;` : "")) +
  moduleOf("App", each(size, providers));

/**
 * Each defines `App` with `size` services. `holder` steps from the module of one service, or at first from `app`, to that of the next.
 * @type {Record<string, { size: number, classes: (size: number) => string, holder: string }>}
 */
const DIMENSIONS = {
  "providers of one module": { size: 200, classes: oneModule, holder: "app" },
  "providers of one very large module": { size: 2000, classes: oneModule, holder: "app" },
  "levels of nesting": {
    size: 30,
    classes: (size) =>
      each(size, (index) => {
        const inner = index > 0 ? `declare inner: Level${index - 1};` : "";
        return service(index) + moduleOf(`Level${index}`, providers(index) + inner);
      }) + moduleOf("App", `declare inner: Level${size - 1};`),
    holder: "holder.inner",
  },
  "module classes side by side": {
    size: 100,
    classes: (size) =>
      each(size, (index) => service(index) + moduleOf(`Feature${index}`, providers(index))) +
      moduleOf(
        "App",
        each(size, (index) => `declare feature${index}: Feature${index};`),
      ),
    holder: 'app["feature" + index]',
  },
};

/**
 * A program that prints the milliseconds of one step. A server starts and stops once, so each app has new classes, and gains
 * nothing from what the runtime worked out for the last.
 * @param {"start" | "dispose"} step
 * @param {(typeof DIMENSIONS)[string]} dimension
 * @param {number} size
 * @param {number} copies How many apps live at once. Ten small ones load the heap and the caches as one large one does.
 */
const programOf = (step, { classes, holder }, size, copies) => `
  import { cached, CachingStrategy, component, create, dispose, module, start } from "reactor-di";
  ${CLOCK}
  const limits = { tries: 3 };
  let [opened, closed] = [0, 0];
  class Link { [Symbol.dispose]() { closed++; } }
  const connect = async () => (opened++, new Link());
  // Each copy has its own source text, or the engine would compile the small program once for all its copies.
  const programs = [${each(copies, () => `() => { ${classes(size)} return App; },`)}];

  function use(app) {
    for (let index = ${size - 1}, holder = app; index >= 0; index--) {
      holder = ${holder};
      if (!(holder["service" + index]["link" + index] instanceof Link)) throw new Error("An edge is missing.");
    }
  }
  async function timed(step, apps) {
    const before = now();
    for (const app of apps) await step(app);
    return (now() - before) / apps.length;
  }

  let best = Infinity;
  for (let sample = 0; sample < 4; sample++) {
    [opened, closed] = [0, 0];
    const apps = programs.map((define) => create(define()));
    const times = { start: await timed(start, apps) };
    if (opened !== ${copies * size}) throw new Error("Wrong awaited getters: " + opened);
    apps.forEach(use);
    times.dispose = await timed(dispose, apps);
    if (closed !== ${2 * copies * size}) throw new Error("Wrong finalizers: " + closed);
    best = Math.min(best, times.${step});
  }
  console.log(best);`;

/** @param {Options} options */
export async function benchGrowth(options) {
  const rows = [["", "size", "ms", `ms at ${FACTOR}x the size`, "ratio"]];
  const dimensions = Object.entries(DIMENSIONS).filter(([name]) => isChosen(name, options));
  for (const step of /** @type {const} */ (["start", "dispose"])) {
    let worst = { name: "", growth: 0 };
    for (const [name, dimension] of dimensions) {
      /** @type {(size: number, copies: number) => () => number} */
      const taskOf = (size, copies) => {
        const main = compile(programOf(step, dimension, size, copies));
        const folder = writeProject(`growth ${step} ${name} ${size}`, { "main.js": main });
        return () => runProgram(folder);
      };
      const { small, large } = await compare(
        { small: taskOf(dimension.size, FACTOR), large: taskOf(FACTOR * dimension.size, 1) },
        options.rounds,
      );
      const growth = large.best / small.best;
      if (growth > worst.growth) worst = { name, growth };
      rows.push([
        `\`${step}\`: ${name}`,
        String(dimension.size),
        figure(small),
        figure(large),
        ratio(growth),
      ]);
    }
    if (worst.name) report(`${step}Growth`, [worst.growth], worst.name);
  }
  printTable("Growth of start and dispose", rows);
}
