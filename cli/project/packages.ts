import { posix } from "node:path";
import { PACKAGE } from "../../babel-plugin/src/options.js";
import { remember } from "../maps.js";
import { isInstalled } from "../paths.js";
import type { Files } from "./files.js";

interface Manifest {
  readonly name?: string;
  readonly exports?: unknown;
  readonly types?: string;
  readonly typings?: string;
  readonly dependencies?: object;
  readonly devDependencies?: object;
  readonly optionalDependencies?: object;
  readonly peerDependencies?: object;
}

export interface Package {
  readonly root: string;
  /** It is reactor-di itself. */
  readonly isOurs: boolean;
  /** It has `exports` or `types`. `main` does not count, because `npm init` writes it for applications too. */
  readonly isLibrary: boolean;
  /** It may contain compiled classes. An installed package that does not depend on reactor-di cannot. */
  readonly mayUseUs: boolean;
}

/** Build folders often have a package.json that only sets `type`, and that does not make them a package. */
const BUILD_FOLDER = /\/(build|cjs|commonjs|dist|es|esm|lib|mjs|types)$/;

/** Which package each file belongs to. */
export class Packages {
  readonly #files: Files;
  readonly #byFolder = new Map<string, Package | undefined>();

  constructor(files: Files) {
    this.#files = files;
  }

  of(file: string): Package | undefined {
    const folder = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? posix.dirname(file);
    return folder === file ? undefined : remember(this.#byFolder, folder, () => this.#at(folder));
  }

  #at(root: string): Package | undefined {
    const manifest = this.#manifestIn(root);
    if (!manifest || (BUILD_FOLDER.test(root) && !manifest.name))
      return isInstalled(root) ? undefined : this.of(root);
    const { dependencies, devDependencies, optionalDependencies, peerDependencies } = manifest;
    const needed = { ...dependencies, ...devDependencies, ...optionalDependencies, ...peerDependencies };
    return {
      root,
      isOurs: manifest.name === PACKAGE,
      isLibrary: (manifest.exports ?? manifest.types ?? manifest.typings) !== undefined,
      mayUseUs: manifest.name !== PACKAGE && (!isInstalled(root) || PACKAGE in needed),
    };
  }

  #manifestIn(folder: string): Manifest | undefined {
    try {
      return (JSON.parse(this.#files.read(`${folder}/package.json`)!) as Manifest | null) ?? undefined;
    } catch {
      return undefined;
    }
  }
}
