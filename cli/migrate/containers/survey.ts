import type * as t from "@babel/types";
import { type Definition, isExternal } from "../code/codebase.js";
import { entriesOf } from "../code/expressions.js";
import { contains, type Located } from "../code/file.js";
import type { Context } from "../context.js";
import type { Problem, Provider, Request, Token } from "../model.js";
import { givesPromise, requestsOf } from "../recipes.js";
import { tokenOf } from "../tokens.js";
import { type Block, Blocks, registrationStatementOf } from "./blocks.js";
import { creationsOf, isStray, mainContainerOf, methodCallsOf, moduleCallsOf, receiverOf } from "./calls.js";
import { type Child, readChild } from "./children.js";
import { type Flow, followContainer, isContainerType } from "./flow.js";
import { settingsOf } from "./inversify.js";
import type { Call, ContainerLibrary, Reader } from "./library.js";
import { createReader } from "./reader.js";

/**
 * The container that a call is made on.
 * - `root`: the root container, by its own variable.
 * - `passed`: the root container, by a variable or a parameter that it was passed to.
 */
export type Receiver = "root" | "passed" | "unknown" | Child;

/** A call that resolves a token or disposes of a container, outside all registrations. */
export interface Use {
  readonly at: Call;
  readonly receiver: Receiver;
  /** None if it disposes. */
  readonly request: Request | undefined;
}

/** Where a registration stands. `statement` is the item of the list, for one in `@registry`. */
export interface Site {
  readonly block: Block;
  readonly statement: t.Node;
}

/** All that a project does with tsyringe's or InversifyJS's containers. */
export class Survey {
  readonly library: ContainerLibrary;
  readonly reader: Reader;
  /** The variable of the root container. */
  readonly root: Definition;
  /** The file or the function body that creates it. tsyringe's has none. */
  readonly rootBody: Located | undefined;
  readonly flow: Flow;
  readonly blocks: Blocks;
  readonly providers: Provider[] = [];
  readonly sites = new Map<Provider, Site>();
  readonly uses: Use[] = [];
  readonly children: Child[];
  readonly loads: Call[] = [];
  /** The calls that inspect or change what a token has. */
  readonly touches: { readonly at: Call; readonly token: Token }[] = [];
  /** What keeps every provider in the container. */
  readonly blockers: Problem[] = [];
  /** Code that cannot be followed, and may ask the container for anything. */
  readonly openings: Problem[] = [];
  /** The annotations that name the type of a container. */
  readonly containerTypes: Located[];
  readonly hasOtherContainers: boolean;
  readonly #calls: ReadonlyMap<t.Node, Call>;
  readonly #childrenByVariable: ReadonlyMap<Definition | undefined, Child>;

  constructor(context: Context, library: ContainerLibrary) {
    const { code } = context;
    const inModules = moduleCallsOf(code, library);
    const calls = [...methodCallsOf(context, library), ...inModules.calls];
    const creations = creationsOf(code, library, "Container");
    const isChild = ({ node }: Located<t.NewExpression>): boolean =>
      !!entriesOf(node.arguments[0])?.has("parent");
    const main = mainContainerOf(
      context,
      creations.filter((each) => !isChild(each)),
    );
    const settings = main
      ? settingsOf(code, main.creation)
      : { defaultLifetime: "transient" as const, buildsAnyClass: library.lastWins };

    this.library = library;
    this.#calls = new Map(calls.map((call) => [call.node, call]));
    this.root = main?.variable ?? code.external(library.package, "container");
    this.rootBody = main?.body;
    this.flow = followContainer(code, library, this.root, this.#calls);
    const isOnRoot = (call: Call): boolean =>
      code.definitionOf(call.file.at(receiverOf(call, this.#calls))) === this.root;
    this.reader = createReader(
      context,
      library,
      settings ?? { defaultLifetime: "transient", buildsAnyClass: false },
      this.#calls,
      isOnRoot,
    );
    this.blocks = new Blocks(
      code,
      this.rootBody?.node,
      (node) => this.#calls.get(node)?.action === "load" && isOnRoot(this.#calls.get(node)!),
    );
    const childCreations = [
      ...creations.filter(isChild),
      ...calls.filter(({ action }) => action === "child"),
    ];
    this.children = childCreations.map((at) => readChild(this, at, this.#calls));
    this.#childrenByVariable = new Map(
      this.children.filter(({ problem }) => !problem).map((child) => [child.variable, child]),
    );
    this.hasOtherContainers = childCreations.length > 0 || creations.length > 1;

    for (const injectable of context.injectables.all())
      for (const provider of library.readClass(this.reader, injectable))
        this.#addFromClass(provider, injectable.at);
    for (const call of calls) if (call.action === "register") this.#addRegistration(call);
    for (const { providers } of this.blocks.all()) providers.sort((a, b) => a.at.node.end! - b.at.node.end!);
    for (const provider of this.providers)
      provider.isAsync = library.awaitsPromises && givesPromise(context, provider);
    const all = [...this.providers, ...this.children.flatMap(({ providers }) => providers)];
    const inRecipes = new Set(
      all.flatMap((provider) => requestsOf(context, provider)).map(({ at }) => at.node),
    );
    for (const call of calls)
      if (call.action !== "register" && !inRecipes.has(call.node)) this.#addCall(call);

    const references = code.referencesToPackage(library.package);
    this.containerTypes = references
      .map(({ file, node }) =>
        file.at(file.ancestorsOf(node).find(({ type }) => type !== "TSQualifiedName")!),
      )
      .filter((type) => isContainerType(code, library, type));
    for (const at of references)
      if (isStray(code, library, this.#calls, at))
        this.#open(at, `this use of ${library.name} cannot be followed`);
    for (const at of this.flow.escapes) this.#open(at, "it is handed to code that may ask it for anything");
    for (const at of inModules.escapes)
      this.#block(
        at,
        "bindings are made by code that cannot be followed",
        "Write each binding out in the module's own callback.",
      );
    if (main && !settings)
      this.#block(
        main.creation,
        "the container's options cannot be read",
        "Write them as an object literal.",
      );
    const first = creations[0] ?? references[0];
    if (!main && !library.lastWins && first)
      this.#block(
        first,
        "no variable of the project holds a new container",
        "Create it as `const container = new Container()`.",
      );
  }

  #receiverOf(call: Call): Receiver {
    const definition = this.reader.code.definitionOf(call.file.at(receiverOf(call, this.#calls)));
    if (definition === this.root) return "root";
    return (
      this.#childrenByVariable.get(definition) ?? (this.flow.calls.has(call.node) ? "passed" : "unknown")
    );
  }

  #addFromClass(provider: Provider | undefined, { file, node }: Located<t.Class>): void {
    if (!provider)
      return this.#block(
        file.at(node),
        "a token of this class is known only at run time",
        "Use a class or a constant as the token.",
      );
    this.providers.push(provider);
    const block = this.blocks.of(file.at(file.topStatementOf(node)))!;
    if (file.functionAround(node)) provider.problem = runsAnyTime(provider.at);
    else if (provider.at.node.type !== "Decorator") this.#place(provider, block, provider.at.node);
  }

  #addRegistration(call: Call): void {
    const receiver = this.#receiverOf(call);
    if (typeof receiver === "object") return;
    const provider = this.library.readRegistration(this.reader, call);
    if (!provider)
      return this.#block(
        call,
        "this registration has a token that is known only at run time, so it may replace any other",
        "Write each registration out, with a class or a constant as its token.",
      );
    this.providers.push(provider);
    const statement = registrationStatementOf(provider.at, this.#calls);
    const block = statement && this.blocks.of(call.file.at(statement));
    // In a `ContainerModule`, and in a function that is given the container, it has the name of a parameter.
    const head = this.reader.code.definitionOf(call.file.at(receiverOf(call, this.#calls)));
    const isParameter =
      !!block?.wrapper &&
      !!head &&
      !isExternal(head) &&
      call.file.functionAround(head.node)?.body === block.body &&
      !contains(block.body, head.node);
    const isModule = !!block?.wrapper && block.wrapper.call.callee !== block.wrapper.reference.node;
    if (
      receiver !== "root" &&
      !(isParameter && (isModule || receiver === "passed")) &&
      (block || this.hasOtherContainers)
    )
      provider.problem = {
        at: provider.at,
        reason: "it may be registered in another container than the main one",
        remedy: "Register it in the main container, or make that container a scope with createScope.",
      };
    else if (block) this.#place(provider, block, statement);
    else provider.problem = runsAnyTime(provider.at);
  }

  #place(provider: Provider, block: Block, statement: t.Node): void {
    block.providers.push(provider);
    this.sites.set(provider, { block, statement });
  }

  #addCall(call: Call): void {
    const { file, node, method, action } = call;
    const { reader } = this;
    const token = node.arguments[0] && tokenOf(reader.code, file.at(node.arguments[0]));
    if (action === "load") this.loads.push(call);
    else if (action === "dispose")
      this.uses.push({ at: call, receiver: this.#receiverOf(call), request: undefined });
    else if (action === "resolve")
      this.uses.push({
        at: call,
        receiver: this.#receiverOf(call),
        request: this.library.readRequest(reader, call),
      });
    else if (action === "touch" && token) this.touches.push({ at: call, token });
    else if (action !== "child")
      this.#block(
        call,
        `${method} may affect any provider in the container`,
        "In a test, use a fresh create(App, fakes) instead. To migrate the application first, name a tsconfig.json that leaves the tests out.",
      );
  }

  #open(at: Located, reason: string): void {
    this.openings.push({
      at,
      reason,
      remedy:
        "Give that code the module's members instead. Until then, the container forwards to the module.",
    });
  }

  #block(at: Located, reason: string, remedy: string): void {
    this.blockers.push({ at, reason, remedy });
  }
}

function runsAnyTime(at: Located): Problem {
  return {
    at,
    reason: "it is not certain that this registration runs exactly once",
    remedy:
      "Make it a member of the module: a @cached getter for a choice by configuration, or a value given to create.",
  };
}
