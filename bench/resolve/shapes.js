import { isChosen } from "../options.js";
import { compare, number, printTable, ratio } from "../report.js";
import { report } from "../targets.js";
import { runProgram } from "../workspace.js";
import { INITIALIZER } from "./classes.js";
import { byHand } from "./contenders/by-hand.js";
import { INJECTIONS } from "./contenders/index.js";
import { reactorDi } from "./contenders/reactor-di.js";
import { graphOf } from "./graphs.js";
import { buildingLoop, readingLoop, writeProgram } from "./harness.js";

// Whether anything about a class, or about what happened earlier, makes reactor-di slower than it is on bare classes.

/** @import { Options } from "../options.js" */
/** @import { Contender, Shape } from "./classes.js" */

/**
 * The shape of all 40 components. `history` defines `prepare(app)`, which runs on each module before it is timed.
 * @typedef {Shape & { history?: string }} Case
 */

const CHECK = 'if (limits.isDown) throw new Error("The service is down.");';

/** A read fails on the module, and then on each component that has a field to inject. */
const PAST_ERROR = `
  import { limits } from "./common.js";
  function fails(read) {
    limits.isDown = true;
    try { read(); return false; } catch { return true; } finally { limits.isDown = false; }
  }
  function prepare(app) {
    if (!fails(() => app.c0)) throw new Error("The read did not fail.");
    for (let index = 0; index < 40; index++) {
      const part = app["c" + index];
      fails(() => part.use());
    }
  }`;

const OVERRIDE_ELSEWHERE = `
  import { override } from "reactor-di";
  const other = open();
  other.c0.use();
  globalThis.inForce = override(other, { c1: { use: () => 1 } });
  function prepare() {}`;

/** @type {Record<string, Case>} */
const CASES = {
  bare: {},
  "computed initializer": { members: INITIALIZER },
  superclass: { superclass: "Base" },
  "superclass with a constructor": { superclass: "Counted" },
  "superclass that is a component": { superclass: "Logged" },
  "constructor logic": { logic: CHECK },
  setter: { members: "set label(text: string) { this.text = text; }" },
  "private field": { members: "#calls = 0; count() { return ++this.#calls; }" },
  "foreign decorator": { decorator: "@registered" },
  frozen: { logic: "Object.freeze(this);" },
  "a past error": { logic: CHECK, history: PAST_ERROR },
  "an override elsewhere": { history: OVERRIDE_ELSEWHERE },
};

/**
 * @param {string} name
 * @param {Contender} contender
 * @param {"build" | "read"} operation Building a transient graph, or a cached read of a provider and of its dependency.
 * @param {Case} given
 */
function taskOf(name, contender, operation, { history = "function prepare() {}", ...shape }) {
  const mode = operation === "build" ? "transient" : "shared";
  const graph = graphOf("tree", 40, mode);
  const program = contender(graph, mode);
  const main =
    operation === "build"
      ? `prepare(app); ${buildingLoop(graph, mode, program)}`
      : readingLoop("((app) => (prepare(app), app.c0.use(), app))(open())", [
          "app.c0.c1",
          "app.c4.c14",
          "app.c12.c39",
        ]);
  const folder = writeProgram(`shape ${name}`, graph, program, history + main, () => shape);
  return /** @type {const} */ ([name, () => runProgram(folder)]);
}

const COLUMNS = /** @type {const} */ (["build", "read"]).flatMap((operation) =>
  INJECTIONS.map((injection) => ({ operation, injection, title: `${operation}, ${injection}` })),
);

/** @param {Options} options */
export async function benchShapes(options) {
  const cases = Object.entries(CASES).filter(([name]) => name === "bare" || isChosen(name, options));
  const tasks = cases.flatMap(([name, given]) => {
    const { history: _history, ...shape } = given;
    return [
      taskOf(`${name}: by hand`, byHand("constructor"), "build", shape),
      ...COLUMNS.map(({ operation, injection, title }) =>
        taskOf(`${name}: ${title}`, reactorDi(injection), operation, given),
      ),
    ];
  });
  const results = await compare(Object.fromEntries(tasks), options.rounds);
  /** @type {(name: string, title: string) => number} */
  const best = (name, title) => Number(results[`${name}: ${title}`]?.best);
  const cells = cases.flatMap(([name]) =>
    COLUMNS.map(({ operation, injection, title }) => {
      // What a shape costs in hand-written code, such as the call of `Object.freeze`, is not the injector's cost.
      const own = operation === "build" ? Math.max(0, best(name, "by hand") - best("bare", "by hand")) : 0;
      const time = best(name, title);
      return { name, operation, injection, time, cost: (time - own) / best("bare", title) };
    }),
  );
  printTable("Shapes of class: ns, and against bare classes after taking off what the shape costs by hand", [
    ["", "build, by hand", ...COLUMNS.map(({ title }) => title)],
    ...cases.map(([name]) => [
      name,
      number(best(name, "by hand")),
      ...cells
        .filter((cell) => cell.name === name)
        .map(({ time, cost }) => `${number(time)}, ${ratio(cost)}`),
    ]),
  ]);
  const worst = INJECTIONS.flatMap((injection) =>
    cells
      .filter((cell) => cell.injection === injection && cell.name !== "bare")
      .toSorted((a, b) => b.cost - a.cost)
      .slice(0, 1),
  );
  report(
    "shapes",
    worst.map(({ cost }) => cost),
    worst.map(({ name, operation }) => `${name} (${operation})`).join(" / "),
  );
}
