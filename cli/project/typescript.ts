import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { serverFS } from "typescript/fs";
import type * as sync from "typescript/sync";
import { Failure } from "../failure.js";
import { nodeTooOld } from "../node-version.cjs";
import { findUp } from "../paths.js";

export type TypeScript = typeof sync & { readonly serverFS: typeof serverFS };

/** The folder where a project on an older TypeScript installs 7. Among its own packages, 7 would replace `tsc`. */
const SEPARATE_FOLDER = ".reactor-di";

/** A project that compiles with 7, and keeps `typescript` at 6 for other tools, has 7 under the first name. */
const PACKAGES = ["@typescript/native", "typescript"];

/** A preview of 7.1 has the right version number, but may lack these methods or the whole entry point. */
const API_METHODS = ["batch", "createModuleResolver", "createSnapshot", "getCanonicalFileName"] as const;

interface Installed {
  readonly name: string;
  readonly version: string;
  readonly require: NodeJS.Require;
}

/** The checker API of the first usable TypeScript that is installed for a tsconfig.json, or beside this package. */
export function loadTypeScript(config: string): TypeScript {
  const separate = findUp(dirname(config), `${SEPARATE_FOLDER}/package.json`);
  const installed = [config, separate ?? [], import.meta.url]
    .flat()
    .flatMap((from) => PACKAGES.flatMap((name) => find(from, name) ?? []))
    // A preview's API may differ in ways that only show later, so any release comes first.
    .toSorted((a, b) => Number(isPreview(a)) - Number(isPreview(b)));
  const reasons = new Set<string>();
  for (const copy of installed) {
    const result = load(copy);
    if (typeof result !== "string") return result;
    reasons.add(result);
  }
  const found = [...reasons].join(", and ") || "none is installed";
  throw new Failure(
    `The checker needs TypeScript 7.1 or later, and ${found}. Run "npm install --prefix ${SEPARATE_FOLDER} typescript@^7.1", which leaves the project's own tsc as it is.`,
  );
}

/** The API of one copy, or a clause that says why it cannot be used. */
function load({ name, version, require }: Installed): TypeScript | string {
  const found = `${name} is at ${version}`;
  if (!isAtLeast(version, 7, 1)) return found;
  try {
    const ts = { ...require(`${name}/sync`), serverFS: require(`${name}/fs`).serverFS } as TypeScript;
    if (ts.serverFS && API_METHODS.every((method) => method in ts.API.prototype)) return ts;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_REQUIRE_ESM") throw new Failure(nodeTooOld("The checker"));
    if (code !== "ERR_PACKAGE_PATH_NOT_EXPORTED")
      return `${found}, which does not load (${message.split("\n")[0]})`;
  }
  return `${found}, which lacks the API that the checker uses`;
}

const isPreview = ({ version }: Installed): boolean => version.includes("-");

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
