import type * as t from "@babel/types";
import { constructorOf, decoratorsOf, isField, keyOf, typeOf } from "../../../babel-plugin/src/syntax.js";
import { remember } from "../../maps.js";
import { type Codebase, type Definition, type External, isExternal } from "../code/codebase.js";
import type { Facts } from "../code/facts.js";
import type { Located } from "../code/file.js";
import { type Injectable, type Injection, type Problem, requestFor } from "../model.js";
import { tokenOf } from "../tokens.js";
import { ownStateOf } from "./own-state.js";

/** One of the old library's decorators, by the name under which the library exports it. */
export interface Decoration extends External {
  readonly args: readonly Located[];
  readonly at: Located<t.Decorator>;
}

/** How one library decorates classes. */
export interface Dialect {
  readonly package: string;
  /** The decorators that `@component` replaces. */
  readonly classDecorators: readonly string[];
  readonly initDecorator?: string;
  readonly disposeDecorator?: string;
  /** Applies the decorator of a parameter or a field. Gives `false` if it cannot be converted. */
  readInjection(code: Codebase, decoration: Decoration, injection: Injection): boolean;
  /** Whether what a package exports is a decorator about injection. */
  isDecorator(external: External): boolean;
}

/** The classes of a project, with what their decorators tell the old injector. */
export class Injectables {
  readonly #code: Codebase;
  readonly #facts: Facts;
  readonly #dialect: Dialect;
  readonly #known = new Map<t.Node, Injectable | undefined>();

  constructor(code: Codebase, facts: Facts, dialect: Dialect) {
    this.#code = code;
    this.#facts = facts;
    this.#dialect = dialect;
  }

  /** Every class of the project. */
  all(): Injectable[] {
    return this.#code.files.flatMap((file) => file.classes.flatMap((node) => this.#of(file.at(node)) ?? []));
  }

  /** None unless it is a class of the project. */
  of(definition: Definition | undefined): Injectable | undefined {
    if (!definition || isExternal(definition) || definition.node.type !== "ClassDeclaration")
      return undefined;
    return this.#of(definition.file.at(definition.node));
  }

  /** The old library's decorators on one node. */
  decorationsOf({ file, node }: Located): Decoration[] {
    return decoratorsOf(node).flatMap((decorator) => {
      const { expression } = decorator;
      const call = expression.type === "CallExpression" ? expression : undefined;
      const external = this.#code.definitionOf(file.at(call?.callee ?? expression));
      if (!external || !isExternal(external) || !this.#dialect.isDecorator(external)) return [];
      return {
        ...external,
        args: call?.arguments.map((argument) => file.at(argument)) ?? [],
        at: file.at(decorator),
      };
    });
  }

  #of(at: Located<t.Class>): Injectable | undefined {
    return remember(this.#known, at.node, () => {
      // A class that extends itself must not send this into a loop.
      this.#known.set(at.node, undefined);
      return this.#read(at);
    });
  }

  #read(at: Located<t.Class>): Injectable {
    const { file, node } = at;
    const { classDecorators, initDecorator, disposeDecorator } = this.#dialect;
    const params = constructorOf(node)?.params;
    const members = node.body.body;
    const decorationsOf = (part: t.Node): Decoration[] => this.decorationsOf(file.at(part));
    const decorations = [node, ...(params ?? []), ...members].flatMap(decorationsOf);
    const problems: Problem[] = [];
    const refuse = ({ name, at: decorator }: Decoration): void =>
      void problems.push({
        at: decorator,
        reason: `this use of @${name} has no counterpart`,
        remedy: "Write the dependency as a plain constructor parameter, and provide it from a module.",
      });
    const read = (target: Injection["at"]["node"]): Injection => {
      const injection = this.#injectionAt(file.at(target));
      for (const each of decorationsOf(target))
        if (!this.#dialect.readInjection(this.#code, each, injection)) refuse(each);
      return injection;
    };
    const methodsWith = (name: string | undefined): string[] =>
      members.flatMap((member) =>
        member.type === "ClassMethod" && decorationsOf(member).some((each) => each.name === name)
          ? (keyOf(member) ?? [])
          : [],
      );

    decorationsOf(node)
      .filter(({ name }) => !classDecorators.includes(name))
      .forEach(refuse);
    for (const member of members) {
      if (member.type === "ClassProperty") continue;
      const isHook = ({ name }: Decoration): boolean =>
        member.type === "ClassMethod" &&
        !!keyOf(member) &&
        (name === initDecorator || name === disposeDecorator);
      decorationsOf(member)
        .filter((each) => !isHook(each))
        .forEach(refuse);
    }
    const fields = members.filter(
      (member): member is t.ClassProperty =>
        member.type === "ClassProperty" && decorationsOf(member).length > 0,
    );
    // Without a decorator the compiler records no parameter types, so the injector passes no arguments.
    const isGivenArguments = decorations.length > 0 || params?.some(isRequired);
    const superClass = node.superClass ? this.#code.definitionOf(file.at(node.superClass)) : undefined;
    return {
      at,
      name: node.id?.name ?? "the unnamed class",
      base: this.of(superClass),
      decorators: decorations.map((each) => each.at),
      parameters: params && (isGivenArguments ? params.map(read) : []),
      fields: fields.map(read),
      initMethods: methodsWith(initDecorator),
      disposeMethods: methodsWith(disposeDecorator),
      problem: problems[0] ?? (decorations.length > 0 ? this.#fieldProblemOf(at, fields) : undefined),
    };
  }

  /** An injection whose token is its type, as it is until a decorator names another. */
  #injectionAt(at: Injection["at"]): Injection {
    const { file, node } = at;
    const type = typeOf(bindingOf(node).typeAnnotation);
    const name = type?.type === "TSTypeReference" ? file.at(type.typeName) : undefined;
    const token = name && tokenOf(this.#code, name);
    const isClass = !!token?.class && (!isExternal(token.class) || this.#facts.isValue(name!));
    const request = requestFor(at, isClass ? token : undefined, type && file.at(type));
    return { ...request, at, isDelayed: false, isUnmanaged: false };
  }

  #fieldProblemOf(at: Located<t.Class>, injected: readonly t.ClassProperty[]): Problem | undefined {
    const { file, node } = at;
    const isInherited = (field: t.Node & { key: t.Node }): boolean =>
      !!node.superClass &&
      this.#facts.has(this.#facts.instanceOf(file.at(node.superClass)), keyOf(field) ?? "");
    const redeclared = ownStateOf(at).find(
      (field) => ("declare" in field && field.declare) || isInherited(field),
    );
    if (redeclared)
      return {
        at: file.at(redeclared.key),
        reason: `its field ${keyOf(redeclared)} would become a dependency, and an initializer could overwrite the value that it gets elsewhere`,
        remedy: "Remove the declaration of the field, or give it an initializer.",
      };
    const assigned = file.source.model.classes.find((each) => each.node === node)?.assigned;
    const odd = injected.find(
      (field) =>
        field.value ||
        field.static ||
        !keyOf(field) ||
        assigned?.has(keyOf(field)!) ||
        this.hasOtherDecorators(file.at(field)),
    );
    return (
      odd && {
        at: file.at(odd.key),
        reason:
          "this injected field also has a value, a computed name or another decorator, so it would not be filled",
        remedy: "Make the dependency a constructor parameter.",
      }
    );
  }

  /** Whether a node has a decorator that is not the old library's. */
  hasOtherDecorators(at: Located): boolean {
    return decoratorsOf(at.node).length > this.decorationsOf(at).length;
  }

  /** What keeps a module from filling the parameters and fields of a class. */
  injectionProblemOf(injection: Injection): Problem | undefined {
    const { at, token, isUnmanaged } = injection;
    const binding = bindingOf(at.node);
    const name = "key" in binding ? keyOf(binding) : binding.type === "Identifier" ? binding.name : undefined;
    if (name === undefined)
      return {
        at,
        reason: "this parameter has no plain name to be wired by",
        remedy: "Give it a name, and take it apart in the constructor.",
      };
    if (isUnmanaged)
      return {
        at,
        reason: `the injector does not fill ${name}`,
        remedy: "Build the class in a getter of a module, with build(this, Class, ...args).",
      };
    if (!isField(at.node) && this.hasOtherDecorators(at))
      return {
        at,
        reason: `${name} has a decorator whose effect is unknown`,
        remedy: "Replace it with the injector's own decorator and a token.",
      };
    if (!token)
      return {
        at,
        reason: `the token of ${name} is neither a class nor a constant`,
        remedy: "Give it a class as its type, or a constant as its token.",
      };
    return undefined;
  }
}

/** The node that has the name and the type of a parameter or a field. */
export function bindingOf(node: Injection["at"]["node"]): t.Identifier | t.ClassProperty | t.ObjectPattern {
  const inner = node.type === "TSParameterProperty" ? node.parameter : node;
  return (inner.type === "AssignmentPattern" ? inner.left : inner) as t.Identifier;
}

export function hasDefault({ at: { node } }: Injection): boolean {
  return (node.type === "TSParameterProperty" ? node.parameter : node).type === "AssignmentPattern";
}

/** Whether a parameter or a field does without a value when no module has its name. */
export function acceptsNothing(injection: Injection): boolean {
  const binding = bindingOf(injection.at.node);
  const type = typeOf(binding.typeAnnotation);
  const hasUndefined =
    type?.type === "TSUnionType" && type.types.some((part) => part.type === "TSUndefinedKeyword");
  return !!binding.optional || hasUndefined || hasDefault(injection);
}

function isRequired(node: t.ClassMethod["params"][number]): boolean {
  const inner = node.type === "TSParameterProperty" ? node.parameter : node;
  return (
    inner.type !== "AssignmentPattern" &&
    inner.type !== "RestElement" &&
    !("optional" in inner && inner.optional)
  );
}
