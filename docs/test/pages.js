import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/shell.js";

const pagesIn = (folder) =>
  readdirSync(join(ROOT, folder)).flatMap((name) => (name.endsWith(".md") ? [join(folder, name)] : []));

const examplePages = readdirSync(join(ROOT, "examples"))
  .map((name) => join("examples", name, "README.md"))
  .filter((page) => existsSync(join(ROOT, page)));

/** Every Markdown page, by its path from the root. */
export const PAGES = [...pagesIn("."), ...pagesIn("docs"), ...pagesIn("spec"), ...examplePages];

export const read = (page) => readFileSync(join(ROOT, page), "utf8");

/** The fenced blocks of a page. `file` is the name in a first line such as `// file: app.ts`. */
export function blocksOf(page) {
  const text = read(page);
  return [...text.matchAll(/^```(\w*)\n([^]*?)^```/gm)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    file: /^\/\/ file: (\S+)/.exec(code)?.[1],
    place: `${page}:${text.slice(0, index).split("\n").length}`,
  }));
}

export const firstBlockOf = (page, language) => blocksOf(page).find((block) => block.language === language);
