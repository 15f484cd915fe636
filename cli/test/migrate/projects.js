import { execFile } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import swc from "@swc/core";
import { expect } from "chai";
import { ROOT } from "../../../scripts/shell.js";
import { CACHE } from "../../../scripts/toolchain.js";
import { WASM } from "../../../spec/runner/compilers.js";
import { readFiles, scratchFolder, writeFiles } from "../../../spec/runner/project.js";
import { run } from "../run.js";

const TSC = join(ROOT, "node_modules/typescript/bin/tsc");

export const filesOfApp = (name) => readFiles(join(ROOT, "cli/test/migrate/apps", name));

export function folderWith(files) {
  const folder = scratchFolder();
  writeFiles(folder, files);
  return folder;
}

/** A project whose sources are under `src`, with the settings that the old injectors ask for. */
export function projectOf(sources, compilerOptions = {}) {
  const options = {
    target: "es2022",
    module: "nodenext",
    types: ["node"],
    rootDir: "src",
    outDir: "dist",
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    useDefineForClassFields: false,
    ...compilerOptions,
  };
  return folderWith({
    "package.json": JSON.stringify({ type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions: options, include: ["src"] }),
    ...Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}`, text])),
  });
}

export const sourcesIn = (folder) => readFiles(join(folder, "src"));

/** Runs a script with Node, and gives what it printed. It must succeed. */
export function node(cwd, ...args) {
  return new Promise((resolve, reject) => {
    execFile(process.execPath, args, { cwd, timeout: 100_000 }, (error, stdout, stderr) =>
      error ? reject(new Error(`${args.join(" ")} failed.\n${stdout}${stderr}`)) : resolve(stdout),
    );
  });
}

/** Builds as the project did before its migration. */
export const buildWithTsc = (folder) => node(folder, TSC);

/** Builds with our plugin, and with the legacy decorators that the code which stays still needs. */
export function buildWithPlugin(folder) {
  const { type } = JSON.parse(readFiles(folder)["package.json"]);
  const outputs = Object.entries(sourcesIn(folder)).map(([name, text]) => {
    const { code } = swc.transformSync(text, {
      filename: join(folder, "src", name),
      swcrc: false,
      module: { type: type === "module" ? "es6" : "commonjs", exportInteropAnnotation: true },
      jsc: {
        parser: { syntax: "typescript", decorators: true },
        target: "es2022",
        transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
        experimental: { runPluginFirst: true, cacheRoot: join(CACHE, "swc"), plugins: [[WASM, {}]] },
      },
    });
    return [name.replace(/\.ts$/, ".js"), code];
  });
  rmSync(join(folder, "dist"), { recursive: true, force: true });
  writeFiles(join(folder, "dist"), Object.fromEntries(outputs));
}

/** Runs `migrate`, which must succeed. Gives what it printed. */
export async function migrate(folder, ...args) {
  const { status, stdout, stderr } = await run(folder, ["migrate", ...args]);
  expect({ status, stderr }).to.deep.equal({ status: 0, stderr: "" });
  return stdout;
}

/** The migrated project passes `tsc` and `check --strict`. */
export async function expectSound(folder) {
  const [check] = await Promise.all([run(folder, ["check", "--strict"]), node(folder, TSC, "--noEmit")]);
  expect(check.status, check.stdout + check.stderr).to.equal(0);
}

/**
 * Migrates a small program. Its `main.ts` must print `expected` before and after, and the report must list exactly
 * the lines that end in `// stays`. Gives the new sources, and the report.
 */
export async function expectMigrated(sources, expected, { compilerOptions, packages = {} } = {}) {
  const folder = projectOf(sources, compilerOptions);
  for (const [name, target] of Object.entries(packages)) {
    mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", target), join(folder, "node_modules", name), "junction");
  }
  const printed = () => (
    buildWithPlugin(folder),
    node(folder, "--import", "reflect-metadata", "dist/main.js")
  );
  expect(await printed(), "before").to.equal(`${expected.join("\n")}\n`);

  const report = await migrate(folder, "--write");
  const after = sourcesIn(folder);
  const shown = `${report}\n${Object.values(after).join("\n")}`;

  const marked = Object.entries(after).flatMap(([name, text]) =>
    text.split("\n").flatMap((line, index) => (line.endsWith("// stays") ? `${name}:${index + 1}` : [])),
  );
  expect([...new Set(leftoversIn(report).map(({ place }) => place))], shown).to.have.members(marked);
  expect(await printed(), shown).to.equal(`${expected.join("\n")}\n`);
  await expectSound(folder);
  return { ...after, report };
}

/** The entries of the report's list, each as `file:line subject`, with its reason. */
export function leftoversIn(report) {
  const entries = report.matchAll(
    /^src\/(\S+?:\d+): (.+?) stays with \w+, because (.+)\.\n {2}remedy: \S.+\.$/gm,
  );
  return [...entries].map(([, place, subject, reason]) => ({ place, subject, reason }));
}
