import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../../scripts/shell.js";
import { succeed } from "./processes.js";

let scratch;

/** A new folder outside the checkout, where nothing finds the checkout's packages. */
export function outsideFolder(name) {
  if (!scratch) {
    scratch = realpathSync(mkdtempSync(join(tmpdir(), "reactor-di-hosts-")));
    if (process.env.KEEP_PROJECTS) console.error(`The projects stay in ${scratch}`);
    else process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
  }
  return mkdtempSync(join(scratch, `${name}-`));
}

/** Runs `npm pack` in a folder. Gives the tarball's path and the names of its files. */
export async function pack(cwd) {
  const destination = outsideFolder("tarball");
  const report = await succeed("npm", ["pack", "--json", "--pack-destination", destination], { cwd });
  const [{ filename, files }] = Object.values(JSON.parse(report));
  return { path: join(destination, filename), files: files.map(({ path }) => path) };
}

let packed;

export const tarball = () => (packed ??= pack(ROOT));

/** A git URL for the checkout as it is now, uncommitted changes included. */
export async function gitUrl() {
  const cwd = outsideFolder("repository");
  const names = await succeed("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: ROOT,
  });
  for (const name of names.split("\0")) {
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(cwd, name));
  }
  const settings = ["user.name=reactor-di", "user.email=test@example.com", "commit.gpgsign=false"];
  await succeed("git", ["init"], { cwd });
  await succeed("git", ["add", "."], { cwd });
  await succeed("git", [...settings.flatMap((setting) => ["-c", setting]), "commit", "-m", "Snapshot"], {
    cwd,
  });
  return `git+file://${cwd}`;
}
