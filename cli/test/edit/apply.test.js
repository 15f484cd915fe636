import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { applyChanges } from "../../../dist/esm/cli/edit/index.js";
import { scratchFolder } from "../../../spec/runner/project.js";

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");

describe("applyChanges", () => {
  const cwd = process.cwd();
  beforeEach(() => process.chdir(scratchFolder()));
  afterEach(() => process.chdir(cwd));
  const change = (name, before, after) => ({ path: join(process.cwd(), name), before, after });

  it("prints a unified diff of the files that change, and writes nothing", () => {
    writeFileSync("b.ts", "one\ntwo\n");
    const changes = [
      change("b.ts", "one\ntwo\n", "one\n2\n"),
      change("same.ts", "", ""),
      change("a.ts", undefined, "new\n"),
    ];
    expect(applyChanges(changes, false)).to.equal(
      "--- /dev/null\n+++ b/a.ts\n@@ -0,0 +1,1 @@\n+new\n--- a/b.ts\n+++ b/b.ts\n@@ -1,2 +1,2 @@\n one\n-two\n+2\n",
    );
    expect(readdirSync(".")).to.not.include("a.ts");
    expect(readFileSync("b.ts", "utf8")).to.equal("one\ntwo\n");
  });

  const FORMATS = {
    "CRLF line endings": ["a\r\nb\r\n", "a\r\nx\nb\r\n", "a\r\nx\r\nb\r\n"],
    "LF line endings": ["a\nb", "a\nx\r\nb", "a\nx\nb"],
    "mixed line endings": ["a\r\nb\nc\r\n", "x\na\r\nb\nc\r\n", "x\r\na\r\nb\nc\r\n"],
    "a byte-order mark": ["é\n", "x\né\n", "x\né\n", (text) => Buffer.from(`\uFEFF${text}`)],
    "UTF-16LE": ["é\n", "x\né\n", "x\né\n", utf16],
    "UTF-16BE": ["é\n", "x\né\n", "x\né\n", (text) => utf16(text).swap16()],
  };
  for (const [format, [before, after, expected, encode = Buffer.from]] of Object.entries(FORMATS)) {
    it(`keeps ${format}`, () => {
      writeFileSync("a.ts", encode(before));
      expect(applyChanges([change("a.ts", before, after)], true)).to.equal("Changed a.ts\n");
      expect(readFileSync("a.ts")).to.deep.equal(encode(expected));
    });

    if (format.startsWith("UTF-16")) continue;
    it(`prints a diff that git applies to a file with ${format}`, () => {
      writeFileSync("a.ts", encode(before));
      execFileSync("git", ["init", "--quiet"], { stdio: "pipe" });
      execFileSync("git", ["apply"], {
        input: applyChanges([change("a.ts", before, after)], false),
        stdio: "pipe",
      });
      expect(readFileSync("a.ts")).to.deep.equal(encode(expected));
    });
  }

  it("keeps permissions, and writes through a symbolic link", () => {
    writeFileSync("real.ts", "a");
    chmodSync("real.ts", 0o750);
    symlinkSync("real.ts", "link.ts");
    applyChanges([change("link.ts", "a", "b")], true);
    expect([readFileSync("real.ts", "utf8"), statSync("real.ts").mode & 0o777]).to.deep.equal(["b", 0o750]);
  });

  const REFUSALS = {
    "has changed since it was read": ["newer", "older"],
    "exists already": ["text", undefined],
    "is not valid UTF-8": [Buffer.from("é", "latin1"), "\uFFFD"],
  };
  for (const [problem, [saved, before]] of Object.entries(REFUSALS)) {
    it(`writes nothing if a file ${problem}`, () => {
      writeFileSync("a.ts", "a");
      writeFileSync("z.ts", saved);
      const changes = [change("a.ts", "a", "b"), change("z.ts", before, "x")];
      expect(() => applyChanges(changes, true)).to.throw(`z.ts ${problem}`);
      expect(readFileSync("a.ts", "utf8")).to.equal("a");
    });
  }

  it("puts every file back if one cannot be written", () => {
    writeFileSync("a.ts", "a");
    const before = readdirSync(".");
    // The file c is written first, and is then in the way of the folder c.
    const created = ["b/deep/new.ts", "c", "c/inner.ts"].map((name) => change(name, undefined, "new"));
    expect(() => applyChanges([change("a.ts", "a", "b"), ...created], true)).to.throw(
      /c\/inner\.ts cannot be written.*No file was changed/,
    );
    expect(readdirSync(".")).to.deep.equal(before);
    expect(readFileSync("a.ts", "utf8")).to.equal("a");
  });
});
