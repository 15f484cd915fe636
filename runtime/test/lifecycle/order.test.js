import { expect } from "chai";
import fc from "fast-check";
import { dispose } from "reactor-di";
import { dueAmong, follow, idsOf, part, RUNS, SIZE, sourceOf, walks } from "../graphs.js";
import { describeCompiled } from "../program.js";

/** `isForeseeable`: whether reads that only finalizers make are held to the order as well. */
async function check({ App, log, made, used }, parts, reads, isForeseeable) {
  const app = new App();
  await follow(app, reads);
  const usedBefore = [...used];
  const failures = await dispose(app).then(
    () => [],
    ({ errors }) => errors,
  );

  expect(idsOf(log), "each exactly once").to.have.members(idsOf(dueAmong(made, parts)));
  expect(failures).to.deep.equal(idsOf(log).filter((id) => parts[id].finalizer === "throws"));
  const uses = isForeseeable ? used : usedBefore;
  for (const [turn, user] of log.entries()) {
    const reached = new Set([user]);
    for (const one of reached) for (const [from, to] of uses) if (from === one) reached.add(to);
    expect(
      idsOf(log.slice(0, turn).filter((one) => reached.has(one))),
      `closed before ${user.id}`,
    ).to.deep.equal([]);
  }
  for (const list of [log, made, used]) list.length = 0;
}

/** A part with no cycle even on paper, so that the order is certain. */
const tame = (one) => ({ ...one, decoy: null, kind: one.kind === "built" ? "fields" : one.kind });
const flat = (one) => ({ ...one, isNested: false });
const provided = (one) => ({ ...one, kind: ["getter", "promise"].includes(one.kind) ? "fields" : one.kind });

const FAMILIES = {
  "of providers alone": { shape: (one) => provided(flat(tame(one))), isForeseeable: true },
  "of one module": { shape: (one) => flat(tame(one)), isForeseeable: true },
  "with cycles": { shape: flat },
  "over two modules": { shape: tame },
  "over two modules, with cycles": { shape: (one) => one },
};

describeCompiled("the order of finalizers", ({ load }) => {
  for (const [title, { shape, isForeseeable }] of Object.entries(FAMILIES)) {
    it(`puts users first in random graphs ${title}`, async () => {
      const graph = fc.array(part.map(shape), { minLength: SIZE, maxLength: SIZE });
      const readOrders = fc.array(walks, { minLength: 5, maxLength: 5 });
      const property = fc.asyncProperty(graph, readOrders, async (parts, orders) => {
        const program = await load(sourceOf(parts));
        for (const reads of orders) await check(program, parts, reads, isForeseeable);
      });
      await fc.assert(property, { seed: 7, numRuns: RUNS });
    });
  }
});
