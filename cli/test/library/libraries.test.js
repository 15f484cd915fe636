import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { buildSync } from "esbuild";
import { build as buildWithVite } from "vite";
import { ROOT } from "../../../scripts/shell.js";
import { COMPILERS } from "../../../spec/runner/compilers.js";
import { buildProject, readFiles } from "../../../spec/runner/project.js";
import { DI, project, reportOn } from "../run.js";

// `mail/format-1` and `mail/format-2` are `mail/src` as earlier releases compiled it, and likewise under `bot`.
// Published libraries still hold such code.
const MAIL = join(ROOT, "cli/test/library/mail");
const BOT = join(ROOT, "cli/test/library/bot");
const SOURCES = readFiles(join(MAIL, "src"));

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

function declarationsOf(sources) {
  const folder = project(sources, {
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    outDir: "out",
  });
  execFileSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc")], { cwd: folder });
  return readFiles(join(folder, "out"));
}

function bundled(folder, options) {
  const entryPoints = [join(folder, "index.js")];
  const { outputFiles } = buildSync({
    entryPoints,
    bundle: true,
    packages: "external",
    write: false,
    ...options,
  });
  return { "index.js": outputFiles[0].text };
}

function compiled(compiler, sources, settings) {
  const { "package.json": _, ...files } = readFiles(buildProject(compiler, sources, settings).folder);
  return files;
}

const packageOf = (files) => ({
  "package.json": JSON.stringify({
    name: "mail",
    type: "module",
    exports: "./dist/index.js",
    peerDependencies: { "reactor-di": "*" },
  }),
  ...under("dist", files),
});

const APP = `${DI}
import { Clock, Mail, Mailer, Socket } from "mail";
@module class Lacking { declare mailer: Mailer; declare socket: Socket; declare clock: Clock; logger = {}; }
@module class Nesting { declare mail: Mail; config = { sender: "" }; }
@module class Wrong { declare socket: Socket; port = ""; }
@module class Sound { declare mail: Mail; declare socket: Socket; config = { sender: "" }; broker = ""; port = 1; }
new Lacking(); new Nesting(); new Wrong(); new Sound();`;

async function expectFindings(folder) {
  const { findings } = await reportOn(folder);
  expect(
    findings.map(({ file, line, code, path }) => `${file}:${line} ${code} ${path.join(" ")}`),
  ).to.have.members([
    "main.ts:4 MISSING Lacking.mailer Mailer._config",
    "main.ts:4 MISSING Lacking.socket new Socket(port)",
    "main.ts:5 MISSING Nesting.mail Mail.queue Queue.broker",
    "main.ts:6 TYPE_MISMATCH Wrong.socket new Socket(port)",
  ]);
}

describe("check follows a library that has only compiled code and declarations,", () => {
  let declarations;
  before(() => (declarations = declarationsOf(SOURCES)));
  const installed = (code) =>
    project({ "main.ts": APP, ...under("node_modules/mail", packageOf({ ...declarations, ...code })) });

  const FORMATS = [
    ["in format 1", () => join(MAIL, "format-1")],
    ["in format 2", () => join(MAIL, "format-2")],
    ...COMPILERS.map((compiler) => [`of ${compiler.name}`, () => buildProject(compiler, SOURCES).folder]),
  ];
  for (const [title, build] of FORMATS) {
    it(`in the output ${title}`, () => {
      const { "package.json": _, ...code } = readFiles(build());
      return expectFindings(installed(code));
    });
    it(`in the output ${title}, bundled and minified`, () =>
      expectFindings(installed(bundled(build(), { format: "esm", minify: true }))));
    it(`in the output ${title}, bundled as CommonJS for ES2017`, () =>
      expectFindings(installed(bundled(build(), { format: "cjs", target: "es2017", minify: true }))));
  }

  for (const compiler of COMPILERS) {
    it(`lowered to CommonJS and ES2017 by ${compiler.name}`, () =>
      expectFindings(installed(compiled(compiler, SOURCES, { module: "commonjs", target: "es2017" }))));
  }

  it("bundled and minified by Vite, which gives every class the same inner name", async () => {
    const { folder } = buildProject(COMPILERS[0], SOURCES);
    const lib = { entry: "index.js", formats: ["es"], fileName: "index" };
    const [{ output }] = await buildWithVite({
      root: folder,
      configFile: false,
      logLevel: "silent",
      build: {
        lib,
        write: false,
        target: "esnext",
        rolldownOptions: { external: /^reactor-di/, output: { minify: true } },
      },
    });
    await expectFindings(installed({ "index.js": output[0].code }));
  });

  it("with the runtime bundled into it, so that every function has another name", () => {
    const { folder } = buildProject(COMPILERS[0], SOURCES);
    return expectFindings(installed(bundled(folder, { format: "esm", minify: true, packages: "bundle" })));
  });

  const NEWER = readFiles(join(BOT, "src"));
  const NEWER_FORMATS = [
    ["in format 2", () => join(BOT, "format-2")],
    ...COMPILERS.map((compiler) => [`of ${compiler.name}`, () => buildProject(compiler, NEWER).folder]),
  ];
  for (const [title, build, options] of NEWER_FORMATS.flatMap(([format, make]) => [
    [format, make, { format: "esm" }],
    [`${format}, minified for ES2017`, make, { format: "cjs", target: "es2017", minify: true }],
  ])) {
    it(`with lists, paths and awaited getters, in the output ${title}`, async () => {
      const code = bundled(build(), options);
      const { findings, unjudged } = await reportOn(
        project({
          ...under("node_modules/mail", packageOf({ ...declarationsOf(NEWER), ...code })),
          "main.ts": `${DI}
            import { Bot } from "mail";
            @component class User { declare db: Lookup<number, "bot.db">; }
            @module("not_thread_safe") class App { declare bot: Bot; declare user: User; audio = { volume: 1 }; }
            await start(new App());`,
        }),
      );
      expect(findings.map(({ code: found, path }) => `${found} ${path.slice(1).join(" ")}`)).to.have.members([
        "MISSING Bot.shown[1] Play.player",
        "MISSING Bot.hidden[1] Skip.queue",
      ]);
      expect(unjudged.filter(({ message }) => !message.startsWith("The type of"))).to.deep.equal([]);
    });
  }

  it("linked from a workspace, and runs none of it", async () => {
    const code = compiled(COMPILERS[0], SOURCES);
    code["index.js"] += "\nprocess.exit(7);";
    const folder = project({
      "app/package.json": `{ "type": "module" }`,
      "app/tsconfig.json": `{ "compilerOptions": { "module": "nodenext" } }`,
      "app/main.ts": APP,
      ...under("mail", packageOf({ ...declarations, ...code })),
    });
    mkdirSync(join(folder, "app/node_modules"));
    symlinkSync(join(folder, "mail"), join(folder, "app/node_modules/mail"), "junction");
    await expectFindings(join(folder, "app"));
  });

  it("and says so if it cannot read that code", async () => {
    const { findings, unjudged } = await reportOn(
      installed({ "index.js": `import "reactor-di/internal"; {{` }),
    );
    expect(findings).to.deep.equal([]);
    expect(unjudged.map(({ message }) => message)).to.include(
      "Lacking.mailer is not judged: the code of its class cannot be read.",
    );
  });
});
