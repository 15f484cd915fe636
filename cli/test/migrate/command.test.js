import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect } from "chai";
import { run } from "../run.js";
import { migrate, projectOf, sourcesIn } from "./projects.js";

const SOURCES = {
  "db.ts": `import { singleton } from "tsyringe";\n\n@singleton()\nexport class Db {}\n`,
  "main.ts": `import { container } from "tsyringe";\nimport { Db } from "./db.js";\n\nconsole.log(container.resolve(Db));\n`,
};

/** The command exits with 2, says why, and leaves every file as it was. */
async function expectRefusal(folder, args, message) {
  const sources = sourcesIn(folder);
  const { status, stdout, stderr } = await run(folder, ["migrate", ...args]);
  expect({ status, stdout }).to.deep.equal({ status: 2, stdout: "" });
  expect(stderr).to.match(message);
  expect(sourcesIn(folder)).to.deep.equal(sources);
}

describe("the command migrate", () => {
  it("prints a diff that makes the same changes as --write, and says what to do next", async () => {
    const [printed, written] = [projectOf(SOURCES), projectOf(SOURCES)];
    const diff = await migrate(printed);
    expect(sourcesIn(printed)).to.deep.equal(SOURCES);
    expect(diff)
      .to.include("-@singleton()\n+@component\n")
      .and.match(/--write[^]+plugin[^]+Remove tsyringe[^]+reactor-di check"\.\n$/);

    // Outside a repository, git takes the paths from the working folder.
    execFileSync("git", ["apply"], {
      cwd: printed,
      input: diff,
      env: { ...process.env, GIT_CEILING_DIRECTORIES: dirname(printed) },
    });
    expect(await migrate(dirname(written), basename(written), "--write")).to.include(
      "Moved 1 provider from tsyringe, and changed 3 files.",
    );
    expect(sourcesIn(printed)).to.deep.equal(sourcesIn(written));
  });

  it("follows path aliases and a file that re-exports the library", async () => {
    const folder = projectOf(
      {
        "di.ts": `export { container as registry, singleton } from "tsyringe";\n`,
        "db.ts": `import { singleton } from "@/di.js";\n@singleton()\nexport class Db {}\n`,
        "main.ts": `import { Db } from "@/db.js";\nimport { registry } from "@/di.js";\nconsole.log(registry.resolve(Db));\n`,
      },
      { paths: { "@/*": ["./src/*"] } },
    );
    await migrate(folder, "--write");
    expect(sourcesIn(folder)).to.include({
      "db.ts": `import { component } from "reactor-di";\n@component\nexport class Db {}\n`,
      "main.ts": `import { app } from "./app.module.js";\nconsole.log(app.db);\n`,
    });
  });

  it("writes a token's text as a plain name, whatever it holds", async () => {
    const tokens = ['"} evil() {"', '"constructor"', '"then"', '"1st"', '""', '"größe"', '"__proto__"'];
    const folder = projectOf({
      "main.ts": `import { container } from "tsyringe";\n${tokens.map((token, index) => `container.register(${token}, { useValue: ${index} });\n`).join("")}`,
    });
    await migrate(folder, "--write");
    expect(sourcesIn(folder)["main.ts"].match(/(?<=^ {2})\S+(?= = \d;$)/gm)).to.deep.equal([
      "evil",
      "constructor2",
      "then2",
      "value1st",
      "value",
      "größe",
      "proto",
    ]);
  });

  it("changes nothing if a JavaScript file uses the library", async () => {
    const sources = {
      ...SOURCES,
      "old.js": `import { container } from "tsyringe";\ncontainer.register("a", { useValue: 1 });\n`,
    };
    const folder = projectOf(sources, { allowJs: true });
    expect(await migrate(folder, "--write")).to.include("src/old.js:1: Every provider stays with tsyringe");
    expect(sourcesIn(folder)).to.deep.equal(sources);
  });

  it("writes nothing if a file cannot be parsed, even one that has no use for the injector", () =>
    expectRefusal(
      projectOf({ ...SOURCES, "broken.ts": "export const a = (;" }),
      ["--write"],
      /src\/broken\.ts cannot be parsed[^]+Nothing was written/,
    ));

  it("writes nothing if a file cannot be read", async () => {
    const folder = projectOf(SOURCES);
    const config = JSON.parse(readFileSync(join(folder, "tsconfig.json"), "utf8"));
    symlinkSync(join(folder, "gone.ts"), join(folder, "link.ts"));
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ ...config, files: ["link.ts"] }));
    await expectRefusal(folder, ["--write"], /link\.ts cannot be read.+Nothing was written/);
  });

  it("asks for the library to be installed, without whose types it would miss calls", () =>
    expectRefusal(
      projectOf(SOURCES, {
        module: "preserve",
        moduleResolution: "bundler",
        paths: { tsyringe: ["./missing.ts"] },
        noResolve: true,
      }),
      [],
      /cannot find tsyringe from src\/db\.ts\. Install/,
    ));

  it("refuses a second folder, and says so if there is nothing to migrate", async () => {
    const folder = projectOf({ "main.ts": "export {};" });
    await expectRefusal(folder, ["one", "two"], /reads one project\. Leave out "two"/);
    expect(await migrate(folder)).to.match(
      /^No file of tsconfig\.json imports tsyringe, .+ nothing to migrate\.\n$/,
    );
  });
});
