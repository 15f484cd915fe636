import { posix } from "node:path";
import type * as t from "@babel/types";
import { walk } from "../../../babel-plugin/src/syntax.js";
import { remember } from "../../maps.js";
import type { Codebase } from "../code/codebase.js";
import { callOf, declarationOf, isExport, methodCallOn } from "../code/expressions.js";
import { type Declared, type File, isFunction, type Located } from "../code/file.js";
import type { Provider } from "../model.js";
import type { Call } from "./library.js";

/** Registrations that stand together and are sure to run once. Each block becomes a module. */
export interface Block {
  readonly file: File;
  /** The file, or the body of the function, whose statements they are. */
  readonly body: t.Node;
  /** What the module's name is made from. */
  readonly label: string;
  readonly wrapper: Wrapper | undefined;
  readonly providers: Provider[];
}

/** A `ContainerModule`, or a function that registers. */
export interface Wrapper {
  readonly declared: Declared;
  /** The one place that names it: an argument of `load`, or the function of a call. */
  readonly reference: Located;
  readonly call: t.CallExpression;
  /** The statement that has that call. */
  readonly statement: t.Node;
}

/** Finds the block of each registration. */
export class Blocks {
  readonly #code: Codebase;
  readonly #rootBody: t.Node | undefined;
  readonly #isLoadIntoRoot: (call: t.Node) => boolean;
  readonly #blocks = new Map<t.Node, Block | undefined>();

  /** `rootBody` is the file or the function body that creates the container. */
  constructor(code: Codebase, rootBody: t.Node | undefined, isLoadIntoRoot: (call: t.Node) => boolean) {
    this.#code = code;
    this.#rootBody = rootBody;
    this.#isLoadIntoRoot = isLoadIntoRoot;
  }

  all(): Block[] {
    return [...this.#blocks.values()].filter((block) => !!block);
  }

  /** None if the statement may run any number of times. */
  of({ file, node }: Located): Block | undefined {
    const parent = file.parentOf(node)!;
    const isArrowBody = parent.type === "ArrowFunctionExpression";
    return this.ofBody(file.at(isArrowBody ? node : parent));
  }

  ofBody({ file, node: body }: Located): Block | undefined {
    return remember(this.#blocks, body, () => {
      // Functions may call each other.
      this.#blocks.set(body, undefined);
      if (body.type === "Program" || body === this.#rootBody)
        return { file, body, label: labelOf(file), wrapper: undefined, providers: [] };
      const wrapper = this.#wrapperOf(file.at(body));
      const label = wrapper?.declared.name === "default" ? labelOf(file) : wrapper?.declared.name;
      return wrapper && { file, body, label: label!, wrapper, providers: [] };
    });
  }

  /** The places that lead to a block being run, from the outermost inwards. */
  pathTo({ wrapper }: Block): Located[] {
    if (!wrapper) return [];
    return [...this.pathTo(this.of(wrapper.reference.file.at(wrapper.statement))!), wrapper.reference];
  }

  #wrapperOf({ file, node: body }: Located): Wrapper | undefined {
    const owner = file.parentOf(body)!;
    if (!isFunction(owner) || mayReturnEarly(file, owner)) return undefined;
    const creation = file.parentOf(owner)!;
    const isModule = creation.type === "NewExpression";
    const declared = declarationOf(this.#code, file.at(isModule ? creation : owner));
    const references = declared?.isTopLevel
      ? this.#code.referencesTo(declared).filter((at) => !isExport(at))
      : [];
    if (!declared || references.length !== 1) return undefined;
    const reference = references[0]!;
    const parent = reference.file.parentOf(reference.node)!;
    const call = isModule ? this.#isLoadIntoRoot(parent) && parent : callOf(reference.file, reference.node);
    const statement = call && statementOf(reference.file.at(call));
    if (!call || !statement || !this.of(reference.file.at(statement))) return undefined;
    return { declared, reference, call: call as t.CallExpression, statement };
  }
}

/** The statement that always runs an expression and does little else, or the body of an arrow function that does. */
export function statementOf({ file, node }: Located): t.Node | undefined {
  const parent = file.parentOf(node)!;
  const next = methodCallOn(file, node);
  if (next) return statementOf(file.at(next));
  if (/^(AwaitExpression|UnaryExpression|VariableDeclarator)$/.test(parent.type))
    return statementOf(file.at(parent));
  if (parent.type === "VariableDeclaration")
    return file.parentOf(parent)!.type === "ExportNamedDeclaration" ? file.parentOf(parent) : parent;
  return parent.type === "ExpressionStatement" ? parent : undefined;
}

/** The statement that consists of a registration, or of a chain of them. */
export function registrationStatementOf(
  { file, node }: Located,
  calls: ReadonlyMap<t.Node, Call>,
): t.Node | undefined {
  const next = calls.get(methodCallOn(file, node)!);
  if (next?.action === "register") return registrationStatementOf(next, calls);
  const parent = file.parentOf(node)!;
  if (parent.type === "ArrowFunctionExpression" && file.parentOf(parent)!.type === "NewExpression")
    return node;
  return parent.type === "ExpressionStatement" ? parent : undefined;
}

export function statementsOf(body: t.Node): readonly t.Node[] {
  return body.type === "Program" || body.type === "BlockStatement" ? body.body : [body];
}

function mayReturnEarly(file: File, owner: t.Function): boolean {
  const last = statementsOf(owner.body).at(-1);
  let mayReturn = false;
  walk(owner.body, (node) => {
    mayReturn ||= node.type === "ReturnStatement" && node !== last && file.functionAround(node) === owner;
  });
  return mayReturn;
}

/** The name of a file, or of its folder if the name says nothing about what is in it. */
function labelOf({ source: { path } }: File): string {
  const name = posix.basename(path).split(".")[0]!;
  const folder = posix.basename(posix.dirname(path));
  return /^(index|container|bindings|module|registry|di|ioc)$/.test(name) && folder !== "src" ? folder : name;
}
