import type { Class, Member } from "../../babel-plugin/src/model.js";
import { remember } from "../maps.js";
import { isInstalled, isPlatformFile } from "../paths.js";
import type { Files } from "../project/files.js";
import type { Packages } from "../project/packages.js";
import { providersIn } from "../source/members.js";
import type { Declaration, Source } from "../source/source.js";
import { Build, scriptBeside, scriptsUnder } from "./build.js";
import { described, readDeclarations, readUntyped } from "./declare.js";
import { type Description, keyOfDescription } from "./description.js";

/** The compiled classes that a program can reach. */
export interface Library {
  readonly sources: readonly Source[];
  /** What their providers build, where the compiled code tells. */
  readonly built: ReadonlyMap<Member, Declaration | "plain">;
}

interface Origin {
  readonly build: Build;
  readonly description: Description;
}

/** Reads libraries that have only compiled code and declaration files. It runs none of their code. */
export class Libraries {
  readonly #files: Files;
  readonly #packages: Packages;
  readonly #config: string;
  readonly #builds = new Map<string, Build>();
  readonly #declared = new Map<string, Source | undefined>();
  readonly #untyped = new Map<Description, Source>();
  readonly #origins = new WeakMap<Class, Origin>();

  /** `config` is the path of the project's tsconfig.json. */
  constructor(files: Files, packages: Packages, config: string) {
    this.#files = files;
    this.#packages = packages;
    this.#config = config;
  }

  /** `paths` are the declaration files of a program. */
  read(paths: readonly string[]): Library {
    const sources = paths.flatMap((path) => remember(this.#declared, path, () => this.#declare(path)) ?? []);
    const known = new Map<Build, Map<string, Declaration>>();
    const classesOf = (build: Build): Map<string, Declaration> => remember(known, build, () => new Map());
    const originsIn = (source: Source): [Class, Origin][] =>
      source.model.classes.flatMap((model) => {
        const origin = this.#origins.get(model);
        return origin ? [[model, origin]] : [];
      });
    for (const source of sources) {
      for (const [model, { build, description }] of originsIn(source))
        classesOf(build).set(keyOfDescription(description), { source, model });
    }

    const built = new Map<Member, Declaration | "plain">();
    // A private provider's class may be in no declaration file of the program. It then joins this list.
    for (const source of sources) {
      for (const [{ members }, { build, description }] of originsIn(source)) {
        const providers = members.flatMap((member) => {
          const field = description.fields.find(({ name }) => name === member.name);
          return providersIn(member).map((each, index) => [each, field!.builds[index]] as const);
        });
        for (const [member, name] of providers) {
          const found = build.builtBy(description, name);
          if (found === "plain") built.set(member, found);
          if (typeof found !== "object") continue;
          const declaration = remember(classesOf(build), keyOfDescription(found), () => {
            sources.push(this.#standIn(build, found));
            return { source: sources.at(-1)!, model: sources.at(-1)!.model.classes[0]! };
          });
          built.set(member, declaration);
        }
      }
    }
    return { sources, built };
  }

  /** Whether it is certain that no class of a declaration file was compiled by our plugins. */
  hasNoWiring(path: string): boolean {
    if (!this.#mayUseUs(path)) return true;
    const build = this.#buildOf(path);
    return build.isReadable && build.descriptions.length === 0;
  }

  #mayUseUs(path: string): boolean {
    return !isPlatformFile(path) && (this.#packages.of(path)?.mayUseUs ?? !isInstalled(path));
  }

  #declare(path: string): Source | undefined {
    const text = this.#mayUseUs(path) ? this.#files.read(path) : undefined;
    const build = text?.includes("class") ? this.#buildOf(path) : undefined;
    if (!build?.isReadable || build.descriptions.length === 0) return undefined;
    let source: Source;
    try {
      source = readDeclarations(path, text!);
    } catch {
      return undefined;
    }
    const classes = source.model.classes.map((type) => {
      const [description, ...others] = candidatesFor(type, source, build);
      const model = described(type, others.length === 0 ? description : undefined);
      if (description && others.length === 0) this.#origins.set(model, { build, description });
      return others.length === 0 ? model : undefined;
    });
    // Where two classes cannot be told apart, no verdict is better than a wrong one.
    if (!classes.every((model) => model !== undefined)) return undefined;
    return { ...source, model: { ...source.model, classes } };
  }

  #standIn(build: Build, description: Description): Source {
    return remember(this.#untyped, description, () => {
      const source = readUntyped(description);
      this.#origins.set(source.model.classes[0]!, { build, description });
      return source;
    });
  }

  /** A package's code may be bundled, or lie apart from its types. The project's own is not searched. */
  #buildOf(path: string): Build {
    const root = this.#packages.of(path)?.root;
    const isApart = root !== undefined && !this.#config.startsWith(`${root}/`);
    return remember(
      this.#builds,
      isApart ? root : path,
      () => new Build(isApart ? scriptsUnder(root) : [scriptBeside(path)], this.#files),
    );
  }
}

/** The descriptions that may be those of a declared class. */
function candidatesFor(type: Class, { path, model, bindings }: Source, build: Build): Description[] {
  const near = scriptBeside(path);
  const names = new Set(type.members.map(({ name }) => name));
  const fits = ({ fields }: Description): boolean => fields.every(({ name }) => names.has(name));
  const exported = bindings.exports.get("default");
  const isDefault = !!exported && "local" in exported && bindings.locals.get(exported.local) === type.node;
  // A bundler of declarations numbers the names that it has twice.
  const named = [type.name, type.name.replace(/[$_]\d+$/, "")].map((name) => build.named(name, near));
  let found = type.node.id ? (named.find((each) => each.length > 0) ?? []) : [];
  if (found.length === 0 && isDefault) {
    const isTaken = ({ name }: Description): boolean =>
      model.classes.some(({ node }) => node.id?.name === name);
    found = build.descriptions.filter((each) => each.file === near && !isTaken(each) && fits(each));
  }
  // A plain class may share its name with a described one elsewhere.
  return found.length === 1 && found[0]!.file === near ? found : found.filter(fits);
}
