import type * as t from "@babel/types";
import { once } from "../../../maps.js";
import { writeComponent, writeDisposeMethod } from "../../classes/write.js";
import { isExternal } from "../../code/codebase.js";
import { contains, type Located } from "../../code/file.js";
import type { Editor, Editors } from "../../editing/editor.js";
import { cutStatement, insertAbove, insertBelow } from "../../editing/statements.js";
import { type Injectable, injectionsOf, type Provider } from "../../model.js";
import { moduleClass, plainGetter } from "../../modules/module-class.js";
import { injectableOf, requestsOf } from "../../recipes.js";
import { statementsOf } from "../blocks.js";
import type { Plan } from "../plan.js";
import { factoryFunctionOf } from "../rules/uses.js";
import { Members } from "./members.js";
import { cleanUpOf, type Shared } from "./module.js";
import { writeNestedModules } from "./nested.js";
import { Registrations } from "./registrations.js";
import { forwardingStatements, rootMembers } from "./root.js";
import { writeScope } from "./scopes.js";
import { writeUses } from "./uses.js";

/** Makes the edits for all that moves. */
export class Writer implements Shared {
  readonly plan: Plan;
  readonly members: Members;
  readonly exposed = new Set<Provider>();
  readonly #editors: Editors;
  readonly #root: Editor;
  readonly #registrations: Registrations;
  readonly #className: string;
  /** The variable that holds the root module. */
  readonly #app: string;
  #rootMember: string | undefined;

  constructor(plan: Plan, editors: Editors) {
    const { layout, survey } = plan;
    this.plan = plan;
    this.members = new Members(plan);
    this.#editors = editors;
    this.#root = editors.of(layout.root.file);
    this.#registrations = new Registrations(this, editors);
    const users = new Set(
      [...survey.uses.map(({ at }) => at), ...survey.flow.passes, ...survey.containerTypes].map(
        ({ file }) => file,
      ),
    );
    const unused = (...names: string[]): string[] =>
      names.filter((name) => name === names.at(-1) || [...users].every((file) => !file.names.has(name)));
    this.#className = this.#root.freeName(...unused("App", "AppModule", "RootModule"));
    // In a function, the variable keeps its name, so the code that passes it on can stay as it is.
    const keepsName = layout.isInFunction && plan.moves(plan.container);
    this.#app = keepsName
      ? survey.root.name
      : this.#root.freeName(...unused("app", "services", "rootModule"));
  }

  rootMember(): string {
    return (this.#rootMember ??= this.members.names.of(this, "root"));
  }

  rootTypeIn(editor: Editor): string | undefined {
    return this.#isLocal() ? undefined : editor.importNew(this.#root.file, this.#className, true);
  }

  write(): void {
    const { plan, members, exposed } = this;
    const { layout, survey, context } = plan;
    const editors = this.#editors;
    this.#writeClasses();
    if (!plan.allProviders().some((each) => plan.moves(each))) return;
    if (layout.isNewFile) editors.create(layout.root.file);

    const children = plan.moves(plan.scopes) ? survey.children : [];
    const inScopes = new Set(children.flatMap((child) => [...child.providers, ...plan.graph.scopeOf(child)]));
    for (const consumer of plan.allProviders().filter((each) => plan.moves(each)))
      for (const provider of requestsOf(context, consumer).flatMap(
        (request) => members.providerFor(request) ?? [],
      ))
        if (inScopes.has(consumer) || plan.blockOf(provider) !== plan.blockOf(consumer))
          exposed.add(provider);
    for (const provider of members.forwarded) exposed.add(provider);

    this.#registrations.cut(layout.root);
    const nested = writeNestedModules(this, editors, this.#registrations);
    const scopes = children.map((child) => writeScope(this, editors, this.#registrations, child, this.#app));
    writeUses(this, editors, (editor) => this.#appIn(editor));
    const afterCreation = [this.#writeEagerReads(), forwardingStatements(this, this.#root, this.#app)];
    const head = `${this.#isLocal() ? "" : "export "}class ${this.#className}`;
    const self = this.#rootMember ? [plainGetter(this.#root, this.#rootMember, "this")] : [];
    const declaration = moduleClass(this.#root, head, [
      ...rootMembers(this, this.#root, this.#registrations, nested),
      ...self,
    ]);
    this.#placeRoot(
      declaration,
      scopes,
      afterCreation.filter((lines) => lines.length > 0).map((lines) => lines.join("\n")),
    );
    if (plan.moves(plan.container)) this.#replaceContainer();
    else this.#loadForwarding();
  }

  /** Whether the root module is declared inside the function that creates it. */
  readonly #isLocal = once((): boolean => {
    const { plan, members } = this;
    const readsContainer = [...members.others.values()].some(([request]) =>
      plan.graph.answersTo(request!).some((each) => !plan.moves(each)),
    );
    return plan.layout.isInFunction && (plan.needsLocals() || readsContainer);
  });

  #appIn(editor: Editor): string {
    return editor.importNew(this.#root.file, this.#app);
  }

  #writeClasses(): void {
    const { plan, members } = this;
    const { context, survey } = plan;
    const moved = plan.allProviders().filter((each) => plan.moves(each));
    const filled = new Set(moved.flatMap((each) => injectionsOf(injectableOf(context, each))));
    for (const injectable of plan.classes().filter((each) => plan.moves(each))) {
      const editor = this.#editors.of(injectable.at.file);
      writeComponent(editor, injectable, (injection) =>
        filled.has(injection) || (injection.token && !injection.isUnmanaged)
          ? members.nameFor(injection)
          : undefined,
      );
      survey.library.tidyClass?.(context, editor, injectable);
    }
    const disposable = new Map<Injectable, readonly string[]>();
    for (const provider of moved) {
      const cleanUp = cleanUpOf(plan, provider);
      if (cleanUp?.byClass) disposable.set(injectableOf(context, provider)!, cleanUp.methods);
    }
    for (const [{ at }, methods] of disposable)
      writeDisposeMethod(this.#editors.of(at.file), at.node, methods);
  }

  /** Reads each value that has become a getter, where it used to be made. Gives the reads that follow the creation. */
  #writeEagerReads(): string[] {
    const { layout, survey } = this.plan;
    const comment = "// These are made now, and not at their first use.";
    const early = [layout.root, ...layout.nested].flatMap((block) => {
      const providers = this.#registrations.eagerValuesOf(block);
      for (const provider of providers) this.exposed.add(provider);
      const readsIn = (editor: Editor): string[] =>
        providers.map(
          (each) => `void ${this.#appIn(editor)}.${this.members.nameOf(each)}${editor.style.end}`,
        );
      const { wrapper } = block;
      const start = survey.blocks.pathTo(block)[0];
      if (!wrapper || !start || providers.length === 0 || layout.loadedByRoot.has(start.file))
        return readsIn(this.#root);
      const editor = this.#editors.of(wrapper.reference.file);
      insertBelow(editor, wrapper.statement, [comment, ...readsIn(editor)].join("\n"), "\n");
      return [];
    });
    return early.length > 0 ? [comment, ...early] : [];
  }

  #placeRoot(declaration: string, scopes: readonly string[], afterCreation: readonly string[]): void {
    const { layout, survey, container } = this.plan;
    const { file, body, wrapper } = layout.root;
    const editor = this.#root;
    // The comment above the container, or above the function that is going, is about the module now.
    const going =
      this.plan.moves(container) && !isExternal(survey.root)
        ? survey.root
        : this.#registrations.removesWrapper(layout.root)
          ? wrapper!.declared
          : undefined;
    const statement =
      going && statementsOf(wrapper ? file.source.program : body).find((each) => contains(each, going.node))!;
    const { above = "", beside = "" } = statement ? cutStatement(editor, statement) : {};
    if (going) this.#editors.removeExportsOf(going);

    const commented = [above, beside.trim(), declaration].filter(Boolean).join("\n");
    const creation = `${layout.isInFunction ? "" : "export "}const ${this.#app} = ${editor.ours("create")}(${this.#className})${editor.style.end}`;
    const isHoisted = layout.isInFunction && !this.#isLocal();
    if (isHoisted) insertAbove(editor, file.topStatementOf(body), commented);
    const code = [...(isHoisted ? [] : [commented]), ...scopes, creation, ...afterCreation].join("\n\n");
    if (!layout.anchor) return editor.text.insert(0, `${code}\n${layout.isNewFile ? "" : "\n"}`);
    const isFirst = layout.isInFunction && statement === statementsOf(body)[0];
    insertBelow(editor, layout.anchor, code, isFirst ? "\n" : "\n\n");
  }

  /** Puts the root module wherever the container was passed on, or its type was named. */
  #replaceContainer(): void {
    const { survey, layout } = this.plan;
    const blocks = [layout.root, ...layout.nested];
    const removed = new Set<t.Node>([
      ...[...survey.sites.values()].map(({ statement }) => statement),
      ...blocks
        .filter((block) => this.#registrations.removesWrapper(block))
        .flatMap(({ wrapper }) => [wrapper!.declared.node, wrapper!.statement]),
      ...(isExternal(survey.root) ? [] : [survey.root.node]),
    ]);
    const remains = ({ file, node }: Located): boolean =>
      !file.ancestorsOf(node).some((each) => removed.has(each));
    for (const { file, node } of layout.isInFunction ? [] : survey.flow.passes.filter(remains))
      this.#editors.of(file).text.replace(node, this.#appIn(this.#editors.of(file)));
    if (isExternal(survey.root)) this.#editors.removeExportsOf(survey.root);

    let types = survey.containerTypes.filter(remains);
    const factory = this.#isLocal() ? factoryFunctionOf(this.plan) : undefined;
    if (factory) {
      // A local class has no name outside its function, so the type is taken from what that returns.
      const { returnType, async } = factory.file.parentOf(layout.root.body) as t.Function;
      if (returnType) this.#root.text.remove(returnType);
      types = types.filter(
        ({ file, node }) => file !== factory.file || !returnType || !contains(returnType, node),
      );
      const result = `ReturnType<typeof ${factory.name}>`;
      const alias = `export type ${this.#className} = ${async ? `Awaited<${result}>` : result}${this.#root.style.end}`;
      if (types.length > 0) insertBelow(this.#root, factory.file.topStatementOf(factory.node), alias);
    }
    for (const { file, node } of types) {
      const editor = this.#editors.of(file);
      editor.text.replace(node, editor.importNew(this.#root.file, this.#className, true));
    }
  }

  /** tsyringe's container can be used without loading the root module's file, which now fills it. */
  #loadForwarding(): void {
    const { survey, layout } = this.plan;
    if (!isExternal(survey.root) || this.members.forwarded.length === 0) return;
    const places = [
      ...survey.uses.filter((use) => !this.plan.moves(use) && use.receiver === "root"),
      ...survey.children,
      ...survey.openings,
    ].map(({ at }) => at);
    for (const { file } of [...places, ...survey.flow.passes])
      if (!layout.loadedByRoot.has(file) && !layout.loadingRoot.has(file))
        this.#editors.of(file).importToRun(this.#root.file);
  }
}
