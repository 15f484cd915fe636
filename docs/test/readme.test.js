import { expect } from "chai";
import { firstBlockOf, PAGES, read } from "./pages.js";

describe("the README", () => {
  it("opens with the program that npm start runs", () => {
    expect(firstBlockOf("README.md", "ts").code).to.equal(read("examples/quick-start/main.ts"));
  });

  it("lists every page of the manual", () => {
    const [, table] = read("README.md").split("## Docs");
    const unlisted = PAGES.filter((page) => page.startsWith("docs/") && !table.includes(`(${page})`));
    expect(unlisted).to.deep.equal([]);
  });

  it("names the tarball of this version, as every other page does", () => {
    const named = PAGES.flatMap((page) => read(page).match(/reactor-di-[\d.]+tgz/g) ?? []);
    const { version } = JSON.parse(read("package.json"));
    expect([...new Set(named)]).to.deep.equal([`reactor-di-${version}.tgz`]);
  });
});
