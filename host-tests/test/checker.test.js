import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { CACHE } from "../../scripts/toolchain.js";
import { succeed } from "../runner/processes.js";
import { useProject } from "../runner/project.js";
import { tarball } from "../runner/tarball.js";

const SLIP = ["app/parts/service.ts", "declare database", "declare databse"];

// Each step leaves the project as the next one needs it.
describe("the checker", () => {
  const project = useProject("checker");

  async function expectCheckedBeside(version) {
    expect(await project().run("tsc --version")).to.equal(`Version ${version}`);
    expect(await project().run("reactor-di check")).to.equal("");
    expect(await project().whileEdited(SLIP, () => project().fail("reactor-di check"))).to.include(
      "app/parts/service.ts:5:11: error MISSING",
    );
  }

  it("runs beside TypeScript 5.9 after the command that it names, and tsc stays as it was", async () => {
    const [, command] = /Run "npm (.*?)"/.exec(await project().fail("reactor-di check"));
    await succeed("npm", [...command.split(" "), "--prefer-offline", "--no-audit"], {
      cwd: project().folder,
    });
    await expectCheckedBeside("5.9.3");
    await project().run("tsc");
  });

  for (const [name, major] of [
    ["eslint-9", 9],
    ["eslint", 10],
  ]) {
    it(`shows a typo in unsaved text in ESLint ${major}, with a fix that mends it`, async () => {
      const { version, slip, mended, warning, after, isOnePlugin } = JSON.parse(
        await project().run(`node lint.cjs ${name}`),
      );
      expect(parseInt(version)).to.equal(major);
      expect(slip).to.have.lengthOf(1);
      const range = { line: 5, column: 11, endLine: 5, endColumn: 18 };
      expect(slip[0]).to.include({ ruleId: "reactor-di/wiring", severity: 2, ...range });
      expect(mended).to.equal(project().read(SLIP[0]));
      expect(warning.map(({ severity, line }) => [severity, line])).to.deep.equal([[1, 6]]);
      expect({ after, isOnePlugin }).to.deep.equal({ after: [], isOnePlugin: true });
    });
  }

  it("shows a mistake on the field and on its provider, from ESLint's command line", async () => {
    const output = await project().whileEdited(SLIP, () =>
      project().fail("node node_modules/eslint/bin/eslint.js app"),
    );
    expect(output)
      .to.match(/main.ts\n +6:11 +error +MISSING.*See app\/parts\/service.ts:5:11/)
      .and.match(/service.ts\n +5:11 +error +MISSING/);
  });

  it("finds nothing in a code block that ESLint's Markdown processor cuts out", async () => {
    project().write("app/notes.md", `\`\`\`ts\n${project().read(SLIP[0])}debugger;\n\`\`\`\n`);
    const line =
      "node node_modules/eslint/bin/eslint.js --config markdown.config.mjs --format json app/notes.md";
    const [{ messages }] = JSON.parse(await project().run(line, { node: 24 }));
    // The other rule shows that the block was linted.
    expect(messages.map(({ ruleId }) => ruleId)).to.deep.equal(["no-debugger"]);
  });

  it("runs beside TypeScript 6", async () => {
    await project().install(["--save-dev", "typescript@6.0.3"]);
    await expectCheckedBeside("6.0.3");
  });

  it("runs on the project's own TypeScript 7", async () => {
    rmSync(project().path(".reactor-di"), { recursive: true });
    await project().install(["--save-dev", "--legacy-peer-deps", "typescript@7.1.2"]);
    await expectCheckedBeside("7.1.2");
  });

  it("finds that a built library of a pnpm workspace lacks a provider", async () => {
    const pnpm = (folder, ...args) =>
      succeed(project().path("node_modules/@pnpm/exe.linux-x64/pnpm"), args, {
        cwd: project().path(`monorepo/${folder}`),
      });
    const settings = {
      packages: ["app", "mail"],
      overrides: { "reactor-di": `file:${(await tarball()).path}` },
      allowBuilds: { "@swc/core": false },
      storeDir: join(CACHE, "pnpm"),
      updateNotifier: false,
    };
    project().write("monorepo/pnpm-workspace.yaml", JSON.stringify(settings));
    await pnpm(".", "install", "--prefer-offline");
    await pnpm("mail", "exec", "tsc");
    await pnpm("mail", "exec", "node", "build.js");
    rmSync(project().path("monorepo/mail/src"), { recursive: true });

    // A declaration file leaves out the type of a private field.
    expect(await pnpm("app", "exec", "reactor-di", "check")).to.match(/^0 errors, 0 warnings, 1 not judged/);
    const check = () => pnpm("app", "exec", "reactor-di", "check").catch(({ message }) => message);
    expect(await project().whileEdited(["monorepo/app/main.ts", "config =", "settings ="], check))
      .to.include("main.ts:6:11: error MISSING: Nothing provides Mailer.config.")
      .and.include("path: App.mail -> Mail.mailer -> Mailer.config");
  });
});
