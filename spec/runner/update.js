import { rmSync } from "node:fs";
import { join } from "node:path";
import { babel } from "./compilers.js";
import { readFixtures, resultOf } from "./fixtures.js";
import { writeFiles } from "./project.js";

// Rewrites the expected outputs of the fixtures whose names contain the argument. One compiler has to
// print them; the tests then hold both to the result.

const fixtures = readFixtures().filter(({ name }) => name.includes(process.argv[2] ?? ""));
for (const fixture of fixtures) {
  const result = resultOf(babel, fixture);
  if (fixture.isError !== "errors.txt" in result) {
    console.error(
      `${fixture.name}: ${result["errors.txt"] ?? "it compiles, though its name begins with error."}`,
    );
    process.exitCode = 1;
    continue;
  }
  const folder = join(fixture.folder, "expected");
  rmSync(folder, { recursive: true, force: true });
  writeFiles(folder, result);
}
console.log(`Refreshed ${fixtures.length} fixtures. Review the changes with git diff.`);
