import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "chai";
import { SERVERS } from "./servers.js";

const REQUESTS = 10_000;

describe("an adapter under load", () => {
  for (const framework of Object.keys(SERVERS)) {
    it(`${framework} finalizes every scope, mixes up none, and keeps none`, () => {
      const script = join(import.meta.dirname, "load.js");
      const printed = execFileSync(process.execPath, ["--expose-gc", script, framework, REQUESTS], {
        encoding: "utf8",
      });
      const { opened, heap, ...report } = JSON.parse(printed.trimEnd().split("\n").at(-1));
      expect(report).to.deep.equal({
        requests: REQUESTS,
        aborted: REQUESTS / 10,
        failed: REQUESTS / 10,
        failedFinalizers: REQUESTS / 20,
        wrong: 0,
        usedAfterDisposal: 0,
        closed: opened,
        closedTwice: 0,
      });
      // A request that hangs up may never reach a handler.
      expect(opened).to.be.within(REQUESTS * 0.95, REQUESTS);
      // A scope that was kept would cost some 500 bytes.
      expect((heap.at(-1) - heap[1]) / (REQUESTS * 0.6), "bytes per request").to.be.below(200);
    });
  }
});
