import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { filesOfApp, folderWith, leftoversIn, migrate, sourcesIn } from "./projects.js";

const crlf = (text) => text.replaceAll("\n", "\r\n");
const same = (text) => text;

/** Ways to save one source. The result must be that of the plain source, saved in the same way. */
const VARIANTS = {
  "CRLF, a byte-order mark and tabs": (text) =>
    Buffer.from(`\uFEFF${crlf(text.replaceAll(/(?<=^ *) {2}(?=( {2})* ?\S)/gm, "\t"))}`),
  "UTF-16, with four spaces and no final line break": (text) =>
    Buffer.from(`\uFEFF${text.replaceAll(/^( {2})+/gm, "$&$&").trimEnd()}`, "utf16le"),
  "bare carriage returns, and a header outside the basic plane": (text) =>
    Buffer.from(`// 𝒵ürich 🚚\n\n${text}`.replaceAll("\n", "\r")),
};

for (const app of ["rentals", "warehouse", "helpdesk"]) {
  describe(`migrate, on other spellings of the files of ${app}`, () => {
    const files = filesOfApp(app);
    const saved = (save) =>
      folderWith(
        Object.fromEntries(
          Object.entries(files).map(([name, text]) => [name, name.endsWith(".ts") ? save(text) : text]),
        ),
      );
    const subjectsIn = (report) => leftoversIn(report).map(({ subject }) => subject);
    let expected;

    before(async () => {
      const folder = saved(same);
      expected = { report: await migrate(folder, "--write"), sources: sourcesIn(folder) };
    });

    for (const [name, save] of Object.entries(VARIANTS)) {
      it(`gives the same result for ${name}`, async () => {
        const folder = saved(save);
        expect(subjectsIn(await migrate(folder, "--write"))).to.deep.equal(subjectsIn(expected.report));
        for (const [file, text] of Object.entries(expected.sources))
          expect(readFileSync(join(folder, "src", file), "latin1"), file).to.equal(
            save(text).toString("latin1"),
          );
      });
    }
  });
}
