import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join, posix } from "node:path";
import { expect } from "chai";
import { ROOT } from "../../scripts/shell.js";
import { CACHE } from "../../scripts/toolchain.js";
import { HOSTS } from "../runner/nodes.js";
import { succeed } from "../runner/processes.js";
import { GREETING, Project, QUICK_START, THROWING, THROWN_AT } from "../runner/project.js";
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

const PNPM = join(HOSTS, "node_modules/@pnpm/exe.linux-x64/pnpm");

async function installWithPnpm(project, source) {
  const options = { cwd: project.folder };
  // From git the package must be built, which pnpm does only for the packages that are listed.
  const allowBuilds = {
    "@swc/core": false,
    ...(source.startsWith("git+") && { [`reactor-di@${source}`]: true }),
  };
  const storeDir = join(CACHE, "pnpm");
  project.write("pnpm-workspace.yaml", JSON.stringify({ allowBuilds, storeDir, updateNotifier: false }));
  await succeed(PNPM, ["import"], options);
  await succeed(PNPM, ["add", "--prefer-offline", source], options);
}

async function expectQuickStart(install, env) {
  const project = new Project("quick-start");
  await install(project);
  // pnpm's commands are shell scripts, so these are named by their files.
  const tools = { babel: "@babel/cli/bin/babel.js", swc: "@swc/cli/bin/swc.js" };
  for (const [tool, script] of Object.entries(tools)) {
    await project.run(`node node_modules/${script} src/quick-start.ts --out-file ${tool}.js`, { env });
    expect(project.read(`${tool}.js`)).to.include("get database()");
    expect(await project.run(`node ${tool}.js`, { env })).to.equal(QUICK_START);
  }
  const register = "node --import reactor-di/register src/main.ts";
  expect(await project.run(register, { env })).to.equal(GREETING);
  expect(await project.whileEdited(THROWING, () => project.fail(register, { env }))).to.match(THROWN_AT);
  const command = project.path("node_modules/.bin/reactor-di");
  expect(await succeed(command, ["--version"], { cwd: project.folder })).to.include(manifest.version);
  project.remove();
}

describe("the package", () => {
  it("installs from the tarball without Rust, and runs the quick start through both plugins", async () => {
    const [{ path }, env] = [await tarball(), { PATH: pathWithoutRust() }];
    await expectQuickStart((project) => project.install([path], env), env);
  });

  it("installs from a git URL, and runs the quick start through both plugins", async () => {
    await expectQuickStart(async (project) => project.install([await gitUrl()]));
  });

  it("does so under pnpm, from the tarball", async () => {
    await expectQuickStart(async (project) => installWithPnpm(project, (await tarball()).path));
  });

  it("does so under pnpm, from a git URL", async () => {
    await expectQuickStart(async (project) => installWithPnpm(project, await gitUrl()));
  });

  it("takes less than 6 MB of disk, with all that it installs", async () => {
    const project = new Project("no-plugin");
    await project.install([(await tarball()).path]);
    const kibibytes = Number.parseInt(await succeed("du", ["-sk", "node_modules"], { cwd: project.folder }));
    expect(kibibytes * 1024).to.be.within(1e6, 6e6);
    project.remove();
  });

  it("holds every file that package.json names", async () => {
    const { exports, bin, main, types } = manifest;
    expect((await tarball()).files).to.include.members(pathsIn({ exports, bin, main, types }));
  });

  it("holds the page of remedies that NOT_COMPILED names", async () => {
    expect((await tarball()).files).to.include("docs/setup.md");
  });

  it("holds only what users need", async () => {
    const needed =
      /^(LICENSE|README\.md|(docs|spec)\/[\w-]+\.(md|svg)|examples\/[\w-]+\/[\w.-]+\.(md|ts)|package\.json|swc-plugin\/(package\.json|plugin\.wasm)|dist\/cjs\/package\.json|dist\/vendor\/(LICENSES\.txt|[\w.-]+\.[cm]js)|dist\/(esm|cjs)\/(runtime|babel-plugin|integrations|cli)\/(?!test\/).*\.(c?js|d\.c?ts))$/;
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
