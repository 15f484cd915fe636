import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { serverFS } from "typescript/fs";
import type * as sync from "typescript/sync";
import { Failure } from "../failure.js";
import { findUp } from "../paths.js";

export type TypeScript = typeof sync & { readonly serverFS: typeof serverFS };

/** Where a project on an older TypeScript keeps 7. Among its own packages, 7 would take over `tsc`. */
const APART = ".reactor-di";

/** A project that compiles with 7, and keeps `typescript` at 6 for other tools, has 7 under the first name. */
const PACKAGES = ["@typescript/native", "typescript"];

interface Installed {
  readonly name: string;
  readonly version: string;
  readonly require: NodeJS.Require;
}

/** The checker API of the TypeScript that is installed for a tsconfig.json, or else beside this package. */
export function loadTypeScript(config: string): TypeScript {
  const apart = findUp(dirname(config), `${APART}/package.json`);
  const installed = [config, apart ?? [], import.meta.url]
    .flat()
    .flatMap((from) => PACKAGES.flatMap((name) => find(from, name) ?? []));
  const usable = installed.find(({ version }) => isAtLeast(version, 7, 1));
  if (usable) {
    const { name, require } = usable;
    return { ...require(`${name}/sync`), serverFS: require(`${name}/fs`).serverFS } as TypeScript;
  }
  const found = installed[0] ? `${installed[0].name} is at ${installed[0].version}` : "none is installed";
  throw new Failure(
    `The checker needs TypeScript 7.1 or later, and ${found}. Run "npm install --prefix ${APART} typescript@^7.1", which leaves the project's own tsc as it is.`,
  );
}

/** Whether a tsconfig.json is written for a TypeScript before 6, which changed many defaults. */
export function hasOldDefaults(config: string): boolean {
  const own = find(config, "typescript");
  return !!own && !isAtLeast(own.version, 6, 0);
}

function find(from: string, name: string): Installed | undefined {
  const require = createRequire(from);
  try {
    return { name, version: (require(`${name}/package.json`) as { version: string }).version, require };
  } catch {
    return undefined;
  }
}

function isAtLeast(version: string, wantedMajor: number, wantedMinor: number): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major > wantedMajor || (major === wantedMajor && minor >= wantedMinor);
}
