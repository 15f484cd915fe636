import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join, posix } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { HOSTS } from "../runner/nodes.js";
import { succeed } from "../runner/processes.js";
import { Project, QUICK_START } from "../runner/project.js";
import { gitUrl, outsideFolder, tarball } from "../runner/tarball.js";

const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

const pathsIn = (value) =>
  typeof value === "string" ? [posix.normalize(value)] : Object.values(value).flatMap(pathsIn);

function runTool(name, command, args) {
  const folder = join(HOSTS, "node_modules", name);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return succeed(process.execPath, [join(folder, bin[command] ?? bin), ...args], { cwd: HOSTS });
}

/** A PATH with nothing but what npm needs. */
function pathWithoutRust() {
  const folder = outsideFolder("bin");
  for (const name of ["node", "npm", "sh"]) {
    const candidates = process.env.PATH.split(":").map((parent) => join(parent, name));
    symlinkSync(candidates.find(existsSync), join(folder, name));
  }
  return folder;
}

async function expectQuickStart(source, env) {
  const project = new Project("quick-start");
  await project.install([source], env);
  for (const tool of ["babel", "swc"]) {
    await project.run(`${tool} src/quick-start.ts --out-file ${tool}.js`, { env });
    expect(project.read(`${tool}.js`)).to.include("get database()");
    expect(await project.run(`node ${tool}.js`, { env })).to.equal(QUICK_START);
  }
  expect(await project.run("reactor-di --version", { env })).to.include(manifest.version);
  project.remove();
}

describe("the package", () => {
  it("installs from the tarball without Rust, and runs the quick start through both plugins", async () => {
    await expectQuickStart((await tarball()).path, { PATH: pathWithoutRust() });
  });

  it("installs from a git URL, and runs the quick start through both plugins", async () => {
    await expectQuickStart(await gitUrl());
  });

  it("holds every file that package.json names", async () => {
    const { exports, bin, main, types } = manifest;
    expect((await tarball()).files).to.include.members(pathsIn({ exports, bin, main, types }));
  });

  it("holds only what users need", async () => {
    const needed =
      /^(LICENSE|README\.md|package\.json|swc-plugin\/(package\.json|plugin\.wasm)|dist\/cjs\/package\.json|dist\/(esm|cjs)\/(runtime|babel-plugin|integrations|cli)\/(?!test\/).*\.(c?js|d\.c?ts))$/;
    expect((await tarball()).files.filter((name) => !needed.test(name))).to.deep.equal([]);
  });

  it("satisfies publint", async () => {
    expect(await runTool("publint", "publint", ["run", (await tarball()).path, "--strict"])).to.include(
      "All good!",
    );
  });

  it("satisfies @arethetypeswrong/cli", async () => {
    // The Wasm file is no module, so it has no types.
    const flags = ["--exclude-entrypoints", "swc-plugin", "--no-definitely-typed"];
    const output = await runTool("@arethetypeswrong/cli", "attw", [(await tarball()).path, ...flags]);
    expect(output).to.include("No problems found");
  });
});
