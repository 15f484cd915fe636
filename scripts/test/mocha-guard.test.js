import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "chai";
import { scratchFolder, writeFiles } from "../../spec/runner/project.js";
import { ROOT } from "../shell.js";

describe("the parallel test run", () => {
  function statusOf(body) {
    const cwd = scratchFolder();
    writeFiles(
      cwd,
      Object.fromEntries(["a", "b", "c"].map((name) => [`${name}.cjs`, `it("runs", () => { ${body} });`])),
    );
    const flags = [
      "--no-config",
      "--parallel",
      "--jobs",
      "2",
      "--require",
      join(ROOT, "scripts/mocha-guard.js"),
    ];
    return spawnSync(process.execPath, [join(ROOT, "node_modules/mocha/bin/mocha.js"), ...flags, "*.cjs"], {
      cwd,
    }).status;
  }

  it("fails if its workers end early, and only then", () => {
    expect([statusOf("process.exit(1);"), statusOf("")]).to.deep.equal([1, 0]);
  });
});
