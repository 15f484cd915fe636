import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "chai";
import { COMPILERS } from "../../spec/runner/compilers.js";
import { buildProject, scratchFolder, writeFiles } from "../../spec/runner/project.js";
import { typeErrors } from "../../spec/runner/types.js";
import { blocksOf } from "./pages.js";

/** Each block in one of the languages is a program. Blocks that name a file are parts of one, which ends with its `main`. */
export function programsOf(page, languages = ["ts", "tsx"]) {
  const programs = [];
  let files = {};
  for (const { language, code, file = `main.${language}`, place } of blocksOf(page)) {
    if (!languages.includes(language)) continue;
    files[file] = code;
    if (!file.startsWith("main.")) continue;
    programs.push({ place, files });
    files = {};
  }
  if (Object.keys(files).length > 0) throw new Error(`${page} has files that no main.ts follows.`);
  return programs;
}

/** Nest's decorators need `experimentalDecorators`. */
const usesNest = (files) => Object.values(files).some((code) => code.includes(`from "@nestjs/`));

/** Declares tests that each program type-checks, and prints what its `// =>` comments say. */
export function testPrograms(programs) {
  for (const { place, files } of programs) {
    const comments = Object.values(files).flatMap((code) => [...code.matchAll(/\/\/ => (.*)/g)]);
    // No plugin sees a JavaScript sample.
    for (const compiler of "main.js" in files ? COMPILERS.slice(0, 1) : COMPILERS) {
      it(`${place} prints what its comments say, through ${compiler.name}`, () => {
        const { folder } = buildProject(compiler, files, usesNest(files) ? { decorators: "legacy" } : {});
        const options = { cwd: folder, encoding: "utf8", timeout: 60_000 };
        const printed = execFileSync(process.execPath, ["main.js"], options);
        expect(printed).to.equal(comments.map(([, line]) => `${line}\n`).join(""));
      });
    }
  }

  it("type-check under strict", () => {
    for (const experimentalDecorators of [false, true]) {
      const paths = programs.flatMap(({ place, files }) => {
        if (usesNest(files) !== experimentalDecorators) return [];
        // The folder's name tells which sample an error is in.
        const folder = join(scratchFolder(), place.replaceAll(/\W/g, "-"));
        writeFiles(folder, files);
        return Object.keys(files).map((name) => join(folder, name));
      });
      expect(paths).to.not.have.lengthOf(0);
      expect(typeErrors(paths, { experimentalDecorators, allowJs: true, checkJs: true })).to.equal("");
    }
  });
}
