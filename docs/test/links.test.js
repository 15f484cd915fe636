import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { PAGES, read } from "./pages.js";

const proseOf = (page) => read(page).replaceAll(/^```[^]*?^```/gm, "");

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page) {
  const counts = new Map();
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) => {
    const anchor = title
      .toLowerCase()
      .replaceAll(/\]\(.*?\)|[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    const count = counts.get(anchor) ?? 0;
    counts.set(anchor, count + 1);
    return count > 0 ? `${anchor}-${count}` : anchor;
  });
}

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(join(ROOT, target))) return false;
  return anchor === undefined || (target.endsWith(".md") && anchorsOf(target).includes(anchor));
}

describe("the links in the docs", () => {
  for (const page of PAGES) {
    it(`lead from ${page} to files and headings that exist`, () => {
      const links = proseOf(page)
        .replaceAll(/`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)]+)\)/g);
      const broken = [...links].map(([, link]) => link).filter((link) => !leadsSomewhere(page, link));
      expect(broken).to.deep.equal([]);
    });
  }

  it("count as broken if the file or the heading is missing", () => {
    const links = ["guide.md#lists", "guide.md#no-such-heading", "no-such-page.md", "#lists"];
    expect(links.filter((link) => leadsSomewhere("docs/errors.md", link))).to.deep.equal(["guide.md#lists"]);
  });
});
