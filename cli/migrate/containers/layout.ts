import { existsSync } from "node:fs";
import { posix } from "node:path";
import type * as t from "@babel/types";
import { groupBy } from "../../maps.js";

import { parse } from "../../source/parse.js";
import { readSource } from "../../source/read.js";
import { isExternal, reachedFrom } from "../code/codebase.js";
import { isExport } from "../code/expressions.js";
import { contains, File, type Located } from "../code/file.js";
import type { Provider } from "../model.js";
import { type Block, statementsOf } from "./blocks.js";
import type { Survey } from "./survey.js";

/** Where the root module goes, and what that means for the order in which files are loaded. */
export class Layout {
  /** The block whose registrations become the root module's own members. */
  readonly root: Block;
  readonly isNewFile: boolean;
  /** The statement after which the root module is created. None if it goes to the top of the block's code. */
  readonly anchor: t.Node | undefined;
  /** The blocks that the root module can hold. The others are not sure to be loaded with it. */
  readonly nested: ReadonlySet<Block>;
  /** The files that the root module's file loads. */
  readonly loadedByRoot: ReadonlySet<File>;
  /** The files that load the root module's file. */
  readonly loadingRoot: ReadonlySet<File>;
  /** The files that the root module's file must not start to import, because they lead to one that uses the module. */
  readonly unsafeToImport: ReadonlySet<File>;
  readonly #survey: Survey;
  readonly #ranks: ReadonlyMap<File, number>;

  constructor(survey: Survey) {
    const { code } = survey.reader;
    const importsOf = (file: File): readonly File[] => code.importsOf(file);
    const importersOf = (file: File): readonly File[] => code.importersOf(file);
    const blocks = survey.blocks.all().filter(({ providers }) => providers.length > 0);
    const usingFiles = new Set(
      [
        ...survey.uses.filter(({ receiver }) => receiver === "root").map(({ at }) => at),
        ...survey.flow.passes,
        ...survey.children.map(({ at }) => at),
      ].map(({ file }) => file),
    );

    this.#survey = survey;
    const chosen = survey.rootBody
      ? survey.blocks.ofBody(survey.rootBody)
      : chooseRoot(survey, blocks, usingFiles);
    this.isNewFile = !chosen;
    this.root = chosen ?? newBlock(survey);
    const { file } = this.root;

    const blockFiles = new Set(blocks.map((block) => block.file));
    const count = (importer: File): number =>
      importsOf(importer).filter((each) => blockFiles.has(each)).length;
    const entry = importersOf(file)
      .filter((each) => !isTest(each))
      .toSorted((a, b) => count(b) - count(a))[0];
    const alreadyLoaded = reachedFrom([file], importsOf);
    const loadedByEntry = reachedFrom([entry ?? file], importsOf);
    const leadingToUses = reachedFrom(
      [...usingFiles].filter((each) => !alreadyLoaded.has(each)),
      importersOf,
    );
    const isLoadedWithRoot = (each: File): boolean =>
      alreadyLoaded.has(each) || (each !== entry && loadedByEntry.has(each) && !leadingToUses.has(each));
    this.nested = new Set(blocks.filter((block) => block !== this.root && isLoadedWithRoot(block.file)));
    this.loadedByRoot = reachedFrom([file, ...[...this.nested].map((block) => block.file)], importsOf);
    this.loadingRoot = reachedFrom([file], importersOf);
    this.unsafeToImport = new Set([...leadingToUses].filter((each) => !this.loadedByRoot.has(each)));
    this.#ranks = new Map([...loadedByEntry].map((each, rank) => [each, rank]));
    this.anchor = this.#anchorOf();
  }

  /** Whether the root module is declared in the function that creates the container. */
  get isInFunction(): boolean {
    return !this.root.wrapper && this.root.body.type !== "Program";
  }

  /** Whether some code may run before the root module exists, because of its place in the root module's own file. */
  isTooEarly({ file, node }: Located): boolean {
    const { anchor, root } = this;
    const body = root.wrapper ? file.source.program : root.body;
    if (file !== root.file || !anchor || node.start! > anchor.end! || !contains(body, node)) return false;
    const around = file
      .ancestorsOf(node)
      .findLast(
        (each) =>
          each !== body && contains(body, each) && /Function|Class(Declaration|Expression)/.test(each.type),
      );
    const holder =
      around && file.parentOf(around)!.type === "VariableDeclarator" ? file.parentOf(around) : around;
    const id = holder && "id" in holder && holder.id?.type === "Identifier" ? holder.id : undefined;
    const declared = id && file.lookUp(id.name, file.parentOf(holder!)!);
    if (!declared) return true;
    const isRun = (at: Located): boolean =>
      /^(Call|New)Expression$/.test(file.parentOf(at.node)!.type) &&
      (file.parentOf(at.node) as t.CallExpression).callee === at.node;
    return this.#survey.reader.code
      .referencesTo(declared)
      .some((at) => at.file === file && !isExport(at) && at.node.start! < anchor.end! && isRun(at));
  }

  /** The providers in the order of their registration, and the tokens for which that order is not certain. */
  ordered(providers: readonly Provider[]): { providers: Provider[]; uncertain: Provider[] } {
    const { sites, blocks } = this.#survey;
    const pathOf = (provider: Provider): Located[] => [
      ...(sites.has(provider) ? blocks.pathTo(sites.get(provider)!.block) : []),
      provider.at,
    ];
    const keys = new Map(
      providers.map((provider) => {
        const path = pathOf(provider);
        // The calls of a chain begin at one place, so their ends tell the order.
        return [provider, [this.#ranks.get(path[0]!.file) ?? -1, ...path.map(({ node }) => node.end!)]];
      }),
    );
    const compare = (a: number[], b: number[]): number =>
      a.map((part, index) => part - (b[index] ?? 0)).find((each) => each !== 0) ?? 0;
    const uncertain = [...groupBy(providers, ({ token }) => token.key).values()].filter((same) => {
      const files = new Set(same.map((provider) => pathOf(provider)[0]!.file));
      return files.size > 1 && [...files].some((file) => !this.#ranks.has(file));
    });
    return {
      providers: providers.toSorted((a, b) => compare(keys.get(a)!, keys.get(b)!)),
      uncertain: uncertain.flat(),
    };
  }

  #anchorOf(): t.Node | undefined {
    const { root: container, loads, blocks, uses, flow } = this.#survey;
    const { file, body, providers, wrapper } = this.root;
    if (wrapper) return file.source.program.body.at(-1);
    const statements = statementsOf(body);
    const here = (places: readonly Located[]): t.Node[] =>
      places.filter((at) => at.file === file).map(({ node }) => node);
    const parts = here([
      ...providers.map(({ at }) => at),
      ...loads,
      ...(isExternal(container) ? [] : [container]),
      ...[...this.nested].flatMap((block) => blocks.pathTo(block).slice(0, 1)),
    ]);
    const last = parts.reduce((end, node) => (contains(body, node) ? Math.max(end, node.end!) : end), -1);
    if (last >= 0) return statements.find(({ end }) => end! >= last);
    // With only decorators to go by, the module goes before the first use that is not inside a class.
    const first = here([...uses.map(({ at }) => at), ...flow.passes])
      .filter((node) => !file.ancestorsOf(node).some(({ type }) => type === "ClassBody"))
      .reduce((start, node) => Math.min(start, node.start!), Infinity);
    return statements.findLast(({ end }) => end! <= first);
  }
}

/** What a test loads or registers must not find its way into the application's root module. */
const isTest = ({ source }: File): boolean =>
  /[.-](test|spec)\.\w+$|(^|\/)(tests?|__tests__)\//.test(source.path.split("/").slice(-3).join("/"));

/** The block for tsyringe's root module: the one that loads the most registrations and is no entry point of the program. */
function chooseRoot(
  survey: Survey,
  blocks: readonly Block[],
  usingFiles: ReadonlySet<File>,
): Block | undefined {
  const { code } = survey.reader;
  const importsOf = (file: File): readonly File[] => code.importsOf(file);
  const isOnlyUser = (file: File): boolean => [...usingFiles].every((each) => each === file);
  const sizes = groupBy(blocks, ({ file }) => file);
  const sizeOf = (file: File): number =>
    sizes.get(file)?.reduce((sum, { providers }) => sum + providers.length, 0) ?? 0;
  const candidates = blocks
    .filter(({ file }) => !isTest(file))
    .filter(({ file, wrapper }) =>
      wrapper ? wrapper.reference.file !== file : code.importersOf(file).length > 0 || isOnlyUser(file),
    );
  // A file that another candidate imports loads less than that one does.
  const imported = reachedFrom(
    candidates.flatMap(({ file }) => importsOf(file)),
    importsOf,
  );
  const outermost = candidates.filter(({ file }) => !imported.has(file));
  const scores = new Map(
    (outermost.length > 0 ? outermost : candidates).map((block) => [
      block,
      [...reachedFrom([block.file], importsOf)].reduce(
        (sum, file) => sum + sizeOf(file),
        block.providers.length / 1e6,
      ),
    ]),
  );
  const best = [...scores].toSorted((a, b) => b[1] - a[1])[0]?.[0];
  const [user] = usingFiles;
  const isAlone = user && isOnlyUser(user) && (user.classes.length > 0 || blocks.length > 0);
  return best ?? (isAlone ? survey.blocks.ofBody(user.at(user.source.program)) : undefined);
}

/** A file for the root module, in the deepest folder that has all registered classes in or under it. */
function newBlock({ reader: { code, injectables } }: Survey): Block {
  const decorated = injectables
    .all()
    .filter(({ decorators }) => decorators.length > 0)
    .map(({ at }) => at.file);
  const paths = (decorated.length > 0 ? decorated : code.files).map(({ source }) => source.path);
  let folder = posix.dirname(paths[0]!);
  while (!paths.every((path) => path.startsWith(`${folder}/`)) && folder.includes("/"))
    folder = posix.dirname(folder);
  const extension = /\.([cm]ts)$/.exec(paths[0]!)?.[1] ?? "ts";
  let path = `${folder}/app.module.${extension}`;
  for (let number = 2; existsSync(path); number++) path = `${folder}/app${number}.module.${extension}`;
  const file = new File(readSource(path, "own", "", parse(path, "")));
  return { file, body: file.source.program, label: "app", wrapper: undefined, providers: [] };
}
