import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { readFixtures } from "../../spec/runner/fixtures.js";

// Runs test suites of the checkout on a project's versions of Node, Babel and SWC.

const MOCHA = [
  join(ROOT, "node_modules/mocha/bin/mocha.js"),
  "--no-config",
  "--reporter=dot",
  "--timeout=120000",
];

const passesIn = (output) => Number(/(\d+) passing/.exec(output)[1]);

/** Runs test files, which are named by their paths in the checkout. */
export async function expectSuitesToPass(project, files, node) {
  const paths = files.map((file) => join(ROOT, file));
  // mocha only warns about a file that has moved.
  expect(paths.filter((path) => !existsSync(path))).to.deep.equal([]);
  const output = await project.run(["node", ...MOCHA, ...paths], { node });
  expect(passesIn(output)).to.be.above(files.length);
}

/** Runs every fixture through the project's own `Babel` or `SWC`, whose version must start with `version`. */
export async function expectFixturesToPass(project, compiler, version) {
  project.add("fixtures", ".");
  const suite = ["--grep", compiler, join(ROOT, "spec/test/fixtures.test.js")];
  const output = await project.run(["node", "--import=./fixtures/swap-compiler.js", ...MOCHA, ...suite], {
    node: 24,
    env: { COMPILER: compiler.toLowerCase() },
  });
  expect(output).to.include(`Fixtures on ${compiler} ${version}`);
  expect(passesIn(output)).to.be.above(readFixtures().length);
}
