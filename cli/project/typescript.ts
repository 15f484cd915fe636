import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type * as sync from "typescript/sync";
import { Failure } from "../failure.js";

export type TypeScript = typeof sync;

/** A project that keeps `typescript` at an older version for other tools has 7 under the first name. */
const PACKAGES = ["@typescript/native", "typescript"];

const REMEDY = `Run "npm install --save-dev typescript@^7.1", or, to keep an older version beside it, "npm install --save-dev @typescript/native@npm:typescript@^7.1".`;

/** The checker API of the TypeScript that is installed for a tsconfig.json, or else beside this package. */
export async function loadTypeScript(config: string): Promise<TypeScript> {
  const installed = [config, import.meta.url]
    .map((from) => createRequire(from))
    .flatMap((require) => PACKAGES.flatMap((name) => find(require, name) ?? []));
  const usable = installed.find(({ version }) => hasCheckerApi(version));
  if (usable) return (await import(pathToFileURL(usable.resolveApi()).href)) as TypeScript;
  const found = installed[0] ? `${installed[0].name} is at ${installed[0].version}` : "none is installed";
  throw new Failure(`This command needs TypeScript 7.1 or later, and ${found}. ${REMEDY}`);
}

interface Installed {
  readonly name: string;
  readonly version: string;
  resolveApi(): string;
}

function find(require: NodeJS.Require, name: string): Installed | undefined {
  try {
    const { version } = require(`${name}/package.json`) as { version: string };
    return { name, version, resolveApi: () => require.resolve(`${name}/sync`) };
  } catch {
    return undefined;
  }
}

function hasCheckerApi(version: string): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major > 7 || (major === 7 && minor >= 1);
}
