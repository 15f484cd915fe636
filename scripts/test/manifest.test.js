import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../shell.js";

describe("package.json", () => {
  // npm enforces the range of an optional peer, even in a project that never uses the feature.
  it("has only peers that are optional and accept any version", () => {
    const { peerDependencies, peerDependenciesMeta } = JSON.parse(
      readFileSync(join(ROOT, "package.json"), "utf8"),
    );
    expect(peerDependencies).to.have.property("@swc/core");
    for (const [name, range] of Object.entries(peerDependencies))
      expect([range, peerDependenciesMeta[name]], name).to.deep.equal(["*", { optional: true }]);
  });
});
