import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { readFixtures } from "../runner/fixtures.js";

const SPEC = join(ROOT, "spec");

describe("the spec and the fixtures", () => {
  const fixtures = readFixtures();
  const rules = readdirSync(SPEC)
    .filter((name) => name.endsWith(".md"))
    .flatMap((name) => [...readFileSync(join(SPEC, name), "utf8").matchAll(/^- \*\*([A-Z]\d+)\*\*/gm)])
    .map(([, id]) => id);

  it("number each rule once", () => {
    expect(rules).to.not.have.lengthOf(0);
    expect(rules.filter((id, index) => rules.indexOf(id) < index)).to.deep.equal([]);
  });

  it("have a fixture for every rule", () => {
    const covered = new Set(fixtures.flatMap((fixture) => fixture.rules));
    expect(rules.filter((id) => !covered.has(id))).to.deep.equal([]);
  });

  it("have rules, and only real ones, for every fixture", () => {
    const strays = fixtures.filter(
      (fixture) => fixture.rules.length === 0 || fixture.rules.some((id) => !rules.includes(id)),
    );
    expect(strays.map(({ name }) => name)).to.deep.equal([]);
  });
});
