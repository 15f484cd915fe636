import { expect } from "chai";
import fc from "fast-check";
import { dispose } from "reactor-di";
import { describeCompiled } from "./program.js";

// Random modules. Each part records the uses that really happen, and these alone are the oracle.

const RUNS = Number(process.env.LIFETIME_RUNS ?? 30);
const SIZE = 9;

const part = fc.record({
  kind: fc.constantFrom("fields", "parameters", "getter", "promise", "transient", "built"),
  /** Offsets to the later parts that it may use, so that real uses form no circle. */
  uses: fc.uniqueArray(fc.integer({ min: 1, max: SIZE - 1 }), { maxLength: 3 }),
  /** An earlier part that it declares and never reads. */
  decoy: fc.option(fc.nat(SIZE), { freq: 2 }),
  finalizer: fc.constantFrom("none", "sync", "async", "throws", "reads"),
  isNested: fc.boolean(),
  place: fc.nat(),
});

/** A read of one part, and then of one of its uses after another. */
const walk = fc.tuple(fc.nat(SIZE - 1), fc.array(fc.nat(2), { maxLength: 4 }));

const PARTS = `
  export const [made, used] = [[], []];
  class Part {
    start(id, finalizer, readers) {
      Object.assign(this, { id, readers });
      made.push(this);
      const end = () => void log.push(this);
      const finalizers = {
        sync: end,
        async: () => new Promise(setImmediate).then(end),
        throws() { end(); throw id; },
        reads: () => Promise.all(readers.map((_, index) => this.use(index))).then(end),
      };
      if (finalizers[finalizer]) this[Symbol.asyncDispose] = finalizers[finalizer];
      return this;
    }
    async use(index) {
      const other = await this.readers[index]?.();
      if (other) used.push([this, other]);
      return other;
    }
  }`;

function sourceOf(parts) {
  const classes = [];
  const members = parts.map(({ kind, uses, decoy, finalizer, isNested, place }, id) => {
    const names = uses.filter((offset) => id + offset < SIZE).map((offset) => `p${id + offset}`);
    const start = `start(${id}, "${finalizer}", [${names.map((name) => `() => this.${name}`)}])`;
    const fields = [...names, ...(decoy !== null && decoy < id ? [`p${decoy}`] : [])];
    const body =
      kind === "parameters"
        ? `constructor(${names.map((name) => `readonly ${name}: Part`)}) { super(); this.${start}; }`
        : `${fields.map((name) => `declare ${name}: Part;`).join(" ")} constructor() { super(); this.${start}; }`;
    classes.push(`@component class P${id} extends Part { ${body} }`);
    const code = {
      getter: `@cached get p${id}() { return new Part().${start}; }`,
      promise: `@cached get p${id}() { return new Promise(setImmediate).then(() => new Part().${start}); }`,
      built: `@cached get p${id}() { return build(this, P${id}); }`,
      transient: `declare p${id}: Transient<P${id}>;`,
    };
    return { id, isNested, place, code: code[kind] ?? `declare p${id}: P${id};` };
  });
  const moduleOf = (nested, foreign) =>
    members
      .toSorted((a, b) => a.place - b.place)
      .map(({ id, isNested, code }) => (isNested === nested ? code : foreign(`p${id}`)))
      .join("\n");
  return `${PARTS}
    ${classes.join("\n")}
    @module("not_thread_safe") class Inner { ${moduleOf(true, (name) => `declare ${name}: Lookup<Part>;`)} }
    @module("not_thread_safe") export class App {
      declare inner: Inner;
      ${moduleOf(false, (name) => `get ${name}() { return this.inner.${name}; }`)}
    }`;
}

/** `isForeseeable`: whether reads that only finalizers make are held to the order as well. */
async function check({ App, log, made, used }, parts, walks, isForeseeable) {
  const app = new App();
  for (const [start, turns] of walks) {
    let at = app[`p${start}`];
    for (const turn of turns) at = await (await at)?.use(turn);
  }
  const usedBefore = [...used];
  const failures = await dispose(app).then(
    () => [],
    ({ errors }) => errors,
  );

  const ids = (some) => some.map(({ id }) => id);
  const due = made.filter(({ id }) => parts[id].finalizer !== "none" && parts[id].kind !== "transient");
  expect(ids(log), "each exactly once").to.have.members(ids(due));
  expect(failures).to.deep.equal(ids(log).filter((id) => parts[id].finalizer === "throws"));
  const uses = isForeseeable ? used : usedBefore;
  for (const [turn, user] of log.entries()) {
    const reached = new Set([user]);
    for (const one of reached) for (const [from, to] of uses) if (from === one) reached.add(to);
    expect(
      ids(log.slice(0, turn).filter((one) => reached.has(one))),
      `closed before ${user.id}`,
    ).to.deep.equal([]);
  }
  for (const list of [log, made, used]) list.length = 0;
}

/** A part with no circle even on paper, so that the order which is cached per class applies. */
const tame = (one) => ({ ...one, decoy: null, kind: one.kind === "built" ? "fields" : one.kind });
const flat = (one) => ({ ...one, isNested: false });
const provided = (one) => ({ ...one, kind: ["getter", "promise"].includes(one.kind) ? "fields" : one.kind });

const FAMILIES = {
  "of providers alone": { shape: (one) => provided(flat(tame(one))), isForeseeable: true },
  "of one module": { shape: (one) => flat(tame(one)), isForeseeable: true },
  "with circles": { shape: flat },
  "over two modules": { shape: tame },
  "over two modules, with circles": { shape: (one) => one },
};

describeCompiled("the order of finalizers", ({ load }) => {
  for (const [title, { shape, isForeseeable }] of Object.entries(FAMILIES)) {
    it(`puts users first in random graphs ${title}`, async () => {
      const graph = fc.array(part.map(shape), { minLength: SIZE, maxLength: SIZE });
      const readOrders = fc.array(fc.array(walk, { maxLength: 6 }), { minLength: 5, maxLength: 5 });
      const property = fc.asyncProperty(graph, readOrders, async (parts, orders) => {
        const program = await load(sourceOf(parts));
        for (const walks of orders) await check(program, parts, walks, isForeseeable);
      });
      await fc.assert(property, { seed: 7, numRuns: RUNS });
    });
  }
});
