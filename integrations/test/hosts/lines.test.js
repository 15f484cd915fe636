import { SourceMap } from "node:module";
import { expect } from "chai";
import { transform } from "reactor-di/transform";
import { readFixtures, resultOf } from "../../../spec/runner/fixtures.js";
import { expectSameTree } from "../../../spec/runner/trees.js";
import { APP, COMPILER_NAMES, expectMarksInPlace } from "./samples.js";

const AWKWARD = `#!/usr/bin/env node
/**
 * @jsxImportSource preact
 */
import {
  cached, // not */ the end
  component,
  module,
} from "reactor-di";

@component
class Part {
  constructor(
    readonly host: string,
    port = mark1(),
  ) {
    mark2("é😀", mark3);
  }
}

@module
export class Shop {
  declare part: Part;

  @cached({ dispose: (value) => value.close() })
  get text() {
    const query = \`
      \${mark4()}
    \`
    return (
      // Why.
      mark5() &&
      mark6
        .mark7()
        ?.mark8(
          mark9,
        )
    )
  }

  async *view() {
    yield mark10
    mark11++
    if (mark12) mark13(); else mark14();
    throw (
      <p
        id={mark15}
        title={mark16}
      >
        // text
        {mark17}
      </p>
    );
  }
}
mark18() // The end.`;

for (const compiler of COMPILER_NAMES) {
  describe(`keepLines, with ${compiler}`, () => {
    const inPlace = (code, name, options) => transform(code, name, { ...options, compiler, keepLines: true });

    it("changes no fixture's meaning, and adds no line", () => {
      const fixtures = readFixtures().filter(({ isError }) => !isError);
      const rewrite = (source, name, options) => {
        const { code } = options ? inPlace(source, name, options) : { code: source };
        expect(code.split("\n").length, code).to.be.at.most(source.split("\n").length);
        return code;
      };
      for (const fixture of fixtures) {
        const result = resultOf({ rewrite }, fixture);
        expect(result["errors.txt"], fixture.name).to.equal(undefined);
        for (const [name, expected] of Object.entries(fixture.expected)) {
          expectSameTree(result[name], expected, name, fixture.needs);
        }
      }
    });

    for (const [title, source] of [
      ["line feeds", AWKWARD],
      ["the line ends of Windows", AWKWARD.replaceAll("\n", "\r\n")],
      ["a byte order mark", AWKWARD.replace(/.*/, "\uFEFF")],
    ]) {
      it(`leaves each piece of the user's code on its line, with ${title}`, () => {
        const { code } = inPlace(source, "/a.tsx");
        expectMarksInPlace(code, source);
        expectSameTree(code, transform(source, "/a.tsx", { compiler }).code, "/a.tsx");
        expect(code).to.include("@jsxImportSource preact").and.include("The end.");
      });
    }

    it("gives a map that says so", () => {
      const { map } = inPlace(APP, "/app/car.ts");
      expect(map.sourcesContent).to.deep.equal([APP]);
      expect(new SourceMap(map).findEntry(3, 2)).to.include({
        originalSource: "/app/car.ts",
        originalLine: 3,
        originalColumn: 2,
      });
    });
  });
}
