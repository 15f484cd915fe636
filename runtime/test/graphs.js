import fc from "fast-check";

// Random modules. Each part records the uses that really happen, and these alone are the oracle.

export const RUNS = Number(process.env.LIFETIME_RUNS ?? 30);
export const SIZE = 9;

export const part = fc.record({
  kind: fc.constantFrom("fields", "parameters", "getter", "promise", "transient", "built"),
  /** Offsets to the later parts that it may use, so that real uses form no cycle. */
  uses: fc.uniqueArray(fc.integer({ min: 1, max: SIZE - 1 }), { maxLength: 3 }),
  /** An earlier part that it declares and never reads. */
  decoy: fc.option(fc.nat(SIZE), { freq: 2 }),
  finalizer: fc.constantFrom("none", "sync", "async", "throws", "reads"),
  isNested: fc.boolean(),
  place: fc.nat(),
});

/** A read of one part, and then of one of its uses after another. */
const walk = fc.tuple(fc.nat(SIZE - 1), fc.array(fc.nat(2), { maxLength: 4 }));

export const walks = fc.array(walk, { maxLength: 6 });

/** Makes the reads, and gives every part that they came by. */
export async function follow(app, reads) {
  const seen = [];
  for (const [start, turns] of reads) {
    seen.push(await app[`p${start}`]);
    for (const turn of turns) seen.push(await seen.at(-1)?.use(turn));
  }
  return seen;
}

export const idsOf = (some) => some.map(({ id }) => id);

/** Those of the parts that were `made` which their module must finalize. */
export const dueAmong = (made, parts) =>
  made.filter(({ id }) => parts[id].finalizer !== "none" && parts[id].kind !== "transient");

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

export function sourceOf(parts) {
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
