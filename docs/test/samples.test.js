import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { COMPILERS } from "../../spec/runner/compilers.js";
import { buildProject, scratchFolder, writeFiles } from "../../spec/runner/project.js";
import { typeErrors } from "../../spec/runner/types.js";

const pagesIn = (folder) =>
  readdirSync(join(ROOT, folder)).flatMap((name) => (name.endsWith(".md") ? [`${folder}/${name}`] : []));
const PAGES = ["README.md", ...pagesIn("docs"), ...pagesIn("spec")];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

/** Each `ts` block is a program. Blocks that begin `// file: name` are the files of one, which ends with its `main`. */
function programsOf(page) {
  const programs = [];
  let files = {};
  for (const { 1: extension, 2: code, index } of read(page).matchAll(/^```(tsx?)\n([^]*?)^```/gm)) {
    const name = /^\/\/ file: (\S+)/.exec(code)?.[1] ?? `main.${extension}`;
    files[name] = code;
    if (!name.startsWith("main.")) continue;
    programs.push({ title: `${page}:${read(page).slice(0, index).split("\n").length}`, files });
    files = {};
  }
  if (Object.keys(files).length > 0) throw new Error(`${page} has files that no main.ts follows.`);
  return programs;
}

/** Nest's decorators need `experimentalDecorators`. */
const usesNest = (files) => Object.values(files).some((code) => code.includes(`from "@nestjs/`));

describe("the docs", () => {
  const programs = PAGES.flatMap(programsOf);

  for (const { title, files } of programs) {
    for (const compiler of COMPILERS) {
      it(`${title} prints what its comments say, through ${compiler.name}`, () => {
        const { folder } = buildProject(compiler, files, usesNest(files) ? { decorators: "legacy" } : {});
        const printed = execFileSync(process.execPath, ["main.js"], {
          cwd: folder,
          encoding: "utf8",
          timeout: 60_000,
        });
        const promised = [
          ...Object.values(files)
            .join("")
            .matchAll(/\/\/ => (.*)/g),
        ].map(([, line]) => `${line}\n`);
        expect(printed).to.equal(promised.join(""));
      });
    }
  }

  it("have samples that type-check under strict", () => {
    for (const experimentalDecorators of [false, true]) {
      const paths = programs.flatMap(({ files }) => {
        if (usesNest(files) !== experimentalDecorators) return [];
        const folder = scratchFolder();
        writeFiles(folder, files);
        return Object.keys(files).map((name) => join(folder, name));
      });
      expect(paths).to.not.have.lengthOf(0);
      expect(typeErrors(paths, { experimentalDecorators })).to.equal("");
    }
  });

  it("link only to files that exist", () => {
    const broken = PAGES.flatMap((page) =>
      [
        ...read(page)
          .replaceAll(/^```[^]*?^```|`[^`\n]*`/gm, "")
          .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
      ]
        .filter(([, target]) => !existsSync(join(ROOT, dirname(page), target)))
        .map(([, target]) => `${page}: ${target}`),
    );
    expect(broken).to.deep.equal([]);
  });

  it("show generated code that the plugins really give", () => {
    const squeeze = (code) => code.replaceAll(/\/\/.*|\s/g, "");
    const [, source] = /^```ts\n([^]*?)^```/m.exec(read("README.md"));
    const [, shown] = /^```js\n(class [^]*?)^```/m.exec(read("README.md"));
    for (const compiler of COMPILERS) {
      for (const part of shown.split("// …"))
        expect(squeeze(compiler.rewrite(source, "main.ts"))).to.include(squeeze(part));
    }
  });

  it("explain every error code", () => {
    const sources = ["runtime", "integrations", "babel-plugin/src", "swc-plugin/src"].flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true })
        .filter((name) => /\.(c?ts|rs)$/.test(name) && !name.startsWith("test"))
        .map((name) => read(`${folder}/${name}`)),
    );
    const codes = new Set(
      [...sources.join("").matchAll(/(?:ReactorDiError\(|\bfault\(|\bat\(\s*\w+,)\s*"([A-Z_]+)"/g)].map(
        ([, code]) => code,
      ),
    );
    const listed = [...read("docs/errors.md").matchAll(/^\| `([A-Z_]+)`/gm)].map(([, code]) => code);
    expect([...new Set(listed)]).to.have.members([...codes]);
  });
});
