import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { COMPILERS } from "../runner/compilers.js";
import { readFixtures } from "../runner/fixtures.js";

const CORPUS_SIZE = Number(process.env.CORPUS_SIZE ?? 300);

/** TypeScript that installed packages ship: sources first, then declarations, without the huge ones. */
function* corpus() {
  const modules = join(ROOT, "node_modules");
  const names = readdirSync(modules, { recursive: true })
    .filter((name) => /\.[cm]?tsx?$/.test(name))
    .toSorted();
  const isDeclaration = (name) => Number(/\.d\.[cm]?ts$/.test(name));
  for (const name of names.toSorted((a, b) => isDeclaration(a) - isDeclaration(b))) {
    const text = readFileSync(join(modules, name), "utf8");
    if (text.length < 50_000) yield [name, text];
  }
}

for (const compiler of COMPILERS) {
  describe(`the ${compiler.name} plugin`, () => {
    it("changes nothing in its own output", () => {
      const outputs = readFixtures().flatMap((fixture) =>
        Object.entries(fixture.isError ? {} : fixture.expected).map((entry) => [fixture, ...entry]),
      );
      expect(outputs).to.not.have.lengthOf(0);
      for (const [{ name, options, needs }, file, text] of outputs) {
        expect(compiler.rewrite(text, file, options, needs), name).to.equal(
          compiler.rewrite(text, file, null, needs),
        );
      }
    });

    it(`changes no byte of ${CORPUS_SIZE} real files, even if they import reactor-di`, function () {
      this.timeout(600_000);
      let count = 0;
      for (const [name, text] of corpus()) {
        // Without the import the plugin leaves at once; with it, it analyzes every class.
        const variants = [text, `${text}\nimport { create as unused } from "reactor-di";`];
        let plain;
        try {
          plain = variants.map((code) => compiler.rewrite(code, basename(name), null));
        } catch {
          // The compiler alone refuses this file, so there is nothing to compare.
          continue;
        }
        expect(
          variants.map((code) => compiler.rewrite(code, basename(name))),
          name,
        ).to.deep.equal(plain);
        if (++count === CORPUS_SIZE) break;
      }
      expect(count).to.equal(CORPUS_SIZE);
    });
  });
}
