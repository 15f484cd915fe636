import { dirname } from "node:path";
import type { FileSystemCallbacks } from "typescript/fs";
import type { API, Snapshot } from "typescript/sync";
import { Libraries } from "../library/index.js";
import { remember } from "../maps.js";
import { isCode, isInstalled } from "../paths.js";
import { type Config, readConfigs } from "./config.js";
import { Files, type Unsaved } from "./files.js";
import { Imports } from "./imports.js";
import { Packages } from "./packages.js";
import { type Program, readProgram } from "./program.js";
import { Sources } from "./sources.js";
import { Types } from "./types.js";
import { loadTypeScript, type TypeScript } from "./typescript.js";

const FEW = 4;

/** State that stays valid while the user's files are only edited, and none is added, removed or reconfigured. */
interface Layout {
  readonly configs: readonly Config[];
  readonly packages: Packages;
  readonly libraries: Libraries;
  readonly imports: Map<Config, Imports>;
  snapshot: Snapshot;
}

/** A tsconfig.json, with a TypeScript process that is kept in step with its files. */
export class Project {
  readonly #path: string;
  readonly #ts: TypeScript;
  readonly #api: API;
  readonly #files = new Files();
  readonly #sources = new Sources(this.#files);
  #layout: Layout | undefined;
  #isLayoutCurrent = false;
  /** The files that TypeScript has not been told about. */
  readonly #changed = new Set<string>();

  constructor(path: string) {
    const ts = loadTypeScript(path);
    this.#path = path;
    this.#ts = ts;
    this.#api = new ts.API({ cwd: dirname(path), fs: this.#fileSystem() });
  }

  /** Replaces all unsaved text. Returns whether that changes any file. */
  edit(unsaved: Unsaved): boolean {
    return this.#note(this.#files.edit(unsaved));
  }

  /** Checks the disk for changes. Returns whether there are any. */
  poll(): boolean {
    const hasChanged = this.#note(this.#files.poll());
    const layout = this.#layout;
    if (!layout || !this.#isLayoutCurrent) return true;
    // This is reset first, so that the next call reloads the project if the code below throws.
    this.#isLayoutCurrent = false;
    const hasMoved =
      [...layout.imports.values()].some((imports) => imports.hasNewlyResolved()) ||
      layout.configs.some(
        ({ path, fileNames }) => this.#api.parseConfigFile(path).fileNames.join() !== fileNames.join(),
      );
    this.#isLayoutCurrent = !hasMoved;
    return hasChanged || hasMoved;
  }

  /** The current programs. This invalidates those that an earlier call returned. */
  programs(): Program[] {
    const { configs, packages, libraries, imports, snapshot } = this.#update();
    const readers = { configs, libraries, sources: this.#sources };
    return configs
      .filter(({ isProgram }) => isProgram)
      .map((config) => {
        const { program } = snapshot.getConfiguredProject(config.wrapper.path)!;
        const types = new Types(this.#ts, this.#api, program, packages);
        return readProgram(
          config,
          types,
          remember(imports, config, () => new Imports(this.#api)),
          readers,
        );
      });
  }

  close(): void {
    this.#api.close();
  }

  #note(paths: readonly string[]): boolean {
    for (const path of paths) {
      this.#changed.add(path);
      if (!this.#sources.has(path) || this.#files.read(path) === undefined) this.#isLayoutCurrent = false;
    }
    return paths.length > 0;
  }

  #update(): Layout {
    const last = this.#layout;
    const changed = [...this.#changed];
    this.#changed.clear();
    if (last && this.#isLayoutCurrent) {
      // TypeScript can replace a single file in its program cheaply, but rebuilds the program if two change at
      // once.
      for (const some of changed.length <= FEW ? changed.map((path) => [path]) : [changed]) {
        const stale = last.snapshot;
        last.snapshot = stale.update({ fileNotifications: { changed: some }, ensurePrograms: true });
        stale.dispose();
      }
      return last;
    }

    const configs = readConfigs(this.#ts, this.#api, this.#path);
    const snapshot = this.#api.createSnapshot({
      openProjects: configs.filter(({ isProgram }) => isProgram).map(({ wrapper }) => wrapper.path),
      fileSystem: {
        kind: "layer",
        files: Object.fromEntries(configs.map(({ wrapper }) => [wrapper.path, wrapper.text])),
      },
    });
    // The old snapshot is disposed of only now, so that the new one could reuse its parsed files.
    last?.snapshot.dispose();
    for (const imports of last?.imports.values() ?? []) imports.dispose();
    const packages = new Packages(this.#files);
    const libraries = new Libraries(this.#files, packages, this.#path);
    this.#isLayoutCurrent = true;
    return (this.#layout = { configs, packages, libraries, imports: new Map(), snapshot });
  }

  #fileSystem(): FileSystemCallbacks {
    const { serverFS } = this.#ts;
    return {
      directoryExists: serverFS.useOS,
      fileExists: serverFS.useOS,
      getAccessibleEntries: serverFS.useOS,
      realpath: serverFS.useOS,
      stat: serverFS.useOS,
      writeFile: serverFS.error,
      removeFile: serverFS.error,
      readFile: (path) => (isInstalled(path) && isCode(path) ? serverFS.useOS : this.#serve(path)),
    };
  }

  /**
   * TypeScript reads files through this, so that its offsets match the text that Babel parses. Installed code is
   * not read here: a change to a package is detected by its package.json.
   */
  #serve(path: string): string | undefined {
    if (!this.#sources.has(path)) return this.#files.read(path);
    const reading = this.#sources.read(path);
    return reading?.source?.text ?? reading?.text;
  }
}
