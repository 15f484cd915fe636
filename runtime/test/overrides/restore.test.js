import { expect } from "chai";
import fc from "fast-check";
import { dispose, override } from "reactor-di";
import { dueAmong, follow, idsOf, part, RUNS, SIZE, sourceOf, walks } from "../graphs.js";
import { describeCompiled } from "../program.js";

/** Every part that can be reached from the module, by any chain of uses. */
async function everythingIn(app) {
  const found = new Set(await Promise.all(Array.from({ length: SIZE }, (_, id) => app[`p${id}`])));
  for (const one of found) for (const read of one.readers) found.add(await read());
  return [...found];
}

async function check({ App, log, made }, parts, target, before, during) {
  const app = new App();
  const old = new Set(await follow(app, before));
  const fake = { id: "fake", readers: [], use() {}, [Symbol.dispose]: () => log.push(fake) };
  const faked = override(parts[target].isNested ? app.inner : app, { [`p${target}`]: fake });
  await follow(app, during);
  for (const { id, readers } of [...old].filter((one) => one && parts[one.id].kind !== "parameters")) {
    const index = parts[id].uses.filter((offset) => id + offset < SIZE).indexOf(target - id);
    if (index >= 0) expect(await readers[index](), `what ${id} sees`).to.equal(fake);
  }

  faked.restore();
  const left = await everythingIn(app);
  expect(idsOf(left)).to.not.include("fake");
  expect(idsOf(log.filter((one) => old.has(one) || left.includes(one))), "closed too early").to.deep.equal(
    [],
  );
  await dispose(app).catch((error) => expect(error).to.be.instanceOf(AggregateError));
  expect(idsOf(log), "each exactly once").to.have.members(idsOf(dueAmong(made, parts)));
  log.length = made.length = 0;
}

describeCompiled("restore()", ({ load }) => {
  it("leaves no fake, no closed part and no open one in random graphs", async () => {
    const graph = fc.array(part, { minLength: SIZE, maxLength: SIZE });
    const trials = fc.array(fc.tuple(fc.nat(SIZE - 1), walks, walks), { minLength: 5, maxLength: 5 });
    const property = fc.asyncProperty(graph, trials, async (parts, drawn) => {
      const program = await load(sourceOf(parts));
      for (const trial of drawn) await check(program, parts, ...trial);
    });
    await fc.assert(property, { seed: 7, numRuns: RUNS * 2 });
  });
});
