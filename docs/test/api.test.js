import { expect } from "chai";
import { readEntries } from "../../scripts/api/entries.js";
import { tagsNamed } from "../../scripts/api/jsdoc.js";
import { renderPage } from "../../scripts/api/page.js";
import { hoverOver } from "./hover.js";
import { read } from "./pages.js";
import { programsOf, testPrograms } from "./programs.js";

describe("the API reference", () => {
  const entries = readEntries();
  const exports = entries.flatMap((entry) =>
    entry.exports.map((item) => ({ ...item, from: entry.specifier })),
  );

  it("is up to date", () => {
    expect(read("docs/api.md"), `Run "npm run docs".`).to.equal(renderPage(entries));
  });

  it("has every value that an entry point exports", async () => {
    for (const { specifier, exports: listed } of entries) {
      const names = Object.keys(await import(specifier));
      expect(
        listed.map(({ exportedAs }) => exportedAs),
        specifier,
      ).to.include.members(names);
    }
  });

  it("has a summary, a fenced example and what it throws for each function, marker and option", () => {
    const incomplete = exports.flatMap((item) => {
      const members = item.members.filter(({ isOption, doc }) => isOption || doc.tags.length > 0);
      return [...(item.isInterface ? [] : [item]), ...members]
        .filter(
          ({ doc }) =>
            !doc.summary || !tagsNamed(doc, "example")[0]?.startsWith("```") || !tagsNamed(doc, "throws")[0],
        )
        .map(({ name }) => `${item.from}: ${item.name}: ${name}`);
    });
    expect(incomplete).to.deep.equal([]);
  });

  it("has examples that TypeScript's language server shows whole on hover", async () => {
    const withExamples = exports.filter(({ isInterface }) => !isInterface);
    const hovers = await hoverOver(
      withExamples.map(
        ({ exportedAs, from }, index) => `import { ${exportedAs} as name${index} } from "${from}";`,
      ),
      "import { ".length,
    );
    for (const [index, { name, from, doc }] of withExamples.entries()) {
      for (const example of tagsNamed(doc, "example"))
        expect(hovers[index], `${name} of ${from}`).to.include(example);
    }
  });

  describe("has examples that", () => testPrograms(programsOf("docs/api.md", ["ts", "tsx", "js"])));
});
