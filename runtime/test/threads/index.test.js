import { expect } from "chai";
import { buildSync } from "esbuild";
import * as threads from "reactor-di/threads";
import { ROOT } from "../../../scripts/shell.js";

/** The files that a browser bundle of some entries reads. */
function filesOf(...entries) {
  const contents = entries.map((entry) => `export * from "${entry}";`).join("\n");
  const { metafile } = buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    write: false,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

describe("reactor-di/threads", () => {
  it("exports four functions", () => {
    expect(Object.keys(threads)).to.have.members(["attach", "resolveAsync", "share", "supervise"]);
  });

  it("is no part of the other run-time entries", () => {
    const isThreads = (file) => file.includes("runtime/threads/");
    expect(
      filesOf("reactor-di", "reactor-di/runtime", "reactor-di/compiled").filter(isThreads),
    ).to.deep.equal([]);
    expect(filesOf("reactor-di/threads").filter(isThreads)).to.not.have.lengthOf(0);
  });
});
