import { execFile } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect } from "chai";
import { SERVERS } from "./servers.js";
import { SHOPS } from "./shop.js";

const REQUESTS = 10_000;

for (const mode of ["plain", "current"])
  describe(`an adapter under load, ${mode === "current" ? "with" : "without"} the current scope`, () => {
    let runs;

    // Side by side, since each spends a part of its time waiting.
    before(async () => {
      const script = join(import.meta.dirname, "load.js");
      const shop = pathToFileURL(join(SHOPS[0].build().folder, "shop.js")).href;
      const start = (framework) =>
        promisify(execFile)(
          process.execPath,
          ["--expose-gc", "--min-semi-space-size=32", script, framework, REQUESTS, mode, shop],
          {
            timeout: 110_000,
          },
        );
      runs = await Promise.allSettled(Object.keys(SERVERS).map(start));
    });

    for (const [at, framework] of Object.keys(SERVERS).entries()) {
      it(`${framework} finalizes every scope, mixes up none, and keeps none`, () => {
        if (runs[at].reason) throw runs[at].reason;
        const { opened, aborted, planned, heap, currentReads, ...report } = JSON.parse(
          runs[at].value.stdout.trimEnd().split("\n").at(-1),
        );
        expect(report).to.deep.equal({
          requests: REQUESTS,
          ...planned,
          wrong: 0,
          crossed: 0,
          usedAfterDisposal: 0,
          closed: opened,
          closedTwice: 0,
        });
        expect(currentReads).to.be.above(REQUESTS);
        expect(aborted).to.be.above(REQUESTS / 10);
        // A request that hangs up may never reach a handler.
        expect(opened).to.be.within(REQUESTS - aborted, REQUESTS);
        // A scope that was kept would cost some 500 bytes.
        expect((heap[1] - heap[0]) / (REQUESTS / 2), "bytes per request").to.be.below(200);
      });
    }
  });
