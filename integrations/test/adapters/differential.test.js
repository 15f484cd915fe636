import { expect } from "chai";
import { EXPRESS } from "./differential/express.js";
import { FASTIFY } from "./differential/fastify.js";
import { FETCH } from "./differential/fetch.js";
import { Trial } from "./differential/trial.js";
import { errorLogOf, holdLongTimers } from "./gate.js";
import { SHOPS } from "./shop.js";

const ENDINGS = ["sent", "client gone", "timed out", "upgraded"];

describe("a wrapped handler, beside the same one bare", () => {
  let shops;
  // Express 5 warns of a thenable that is no promise, which the bare handlers give.
  const ignore = () => {};
  before(() => process.on("deprecation", ignore));
  after(() => process.off("deprecation", ignore));
  before(async () => (shops = await Promise.all(SHOPS.map((shop) => shop.build().load("shop.js")))));

  for (const { name, adapter, places, results, endings, run } of [...EXPRESS, ...FASTIFY, ...FETCH]) {
    for (const place of places) {
      const cases = results(place).flatMap((result) =>
        (endings?.(place, ENDINGS) ?? ENDINGS).map((ending) => [result, ending]),
      );

      it(`acts the same and closes its scope, in ${cases.length} cases of ${name}: ${place}`, async () => {
        // The plugins take turns.
        const pairs = cases.map(([, ending], at) =>
          [false, true].map((isWrapped) => new Trial(shops[at % shops.length], adapter, isWrapped, ending)),
        );
        const clock = holdLongTimers();
        try {
          const settle = (work) => Promise.race([work, clock.patienceEnds]);
          const runPair = (pair, at) =>
            Promise.all(pair.map((trial) => settle(run(trial, place, cases[at][0]))));
          let outcomes;
          const log = await errorLogOf(async () => (outcomes = await Promise.all(pairs.map(runPair))));
          expect(log).to.deep.equal([]);
          clock.release();
          for (const [at, [bare, wrapped]] of outcomes.entries()) {
            const { scoped, app } = pairs[at][1];
            const title = cases[at].join(", ");
            expect(bare?.effects?.join(), title).to.match(/ran.* as a/);
            expect(wrapped, title).to.deep.equal(bare);
            expect(await settle(scoped.drain().then(() => "drained")), title).to.equal("drained");
            expect({ ...app.tally }, title).to.deep.equal({ opened: 1, closed: 1, closedTwice: 0 });
          }
        } finally {
          clock.restore();
        }
      });
    }
  }
});
