import type * as t from "@babel/types";
import type { Class, Source } from "../model.js";
import { PACKAGE } from "../options.js";
import { collectNames } from "../syntax.js";
import * as b from "./build.js";
import { insertBefore, type Placement, placementsIn } from "./placement.js";

/** The names and statements that compiling a file adds to it. */
export class Output {
  /** Every identifier in the file, which generated names must avoid. */
  readonly #taken = new Set<string>();
  readonly #runtime: string;
  /** Two private names that the file does not use, without their `#`. */
  readonly fieldsName: string;
  readonly stateName: string;
  readonly #firstImport: number;
  readonly #imported = new Map<string, string>();
  /** Statements to put before and after the top-level statement at each position. */
  readonly #before = new Map<number, t.Statement[]>();
  readonly #after = new Map<number, t.Statement[]>();
  readonly #placements: ReadonlyMap<t.Class, Placement>;
  readonly #localVariables: [Placement, t.Statement][] = [];

  constructor(program: t.Program, firstImport: number) {
    this.#placements = placementsIn(program);
    collectNames(program, this.#taken);
    this.#firstImport = firstImport;
    this.#runtime = this.#unique("di");
    this.fieldsName = this.#unique("#fields").slice(1);
    this.stateName = this.#unique("#state").slice(1);
    const isRequired = program.body[firstImport]?.type === "TSImportEqualsDeclaration";
    append(this.#after, firstImport, b.importAll(this.#runtime, `${PACKAGE}/runtime`, isRequired));
  }

  /** `di.name` */
  runtime(name: string): t.Expression {
    return b.member(b.name(this.#runtime), name);
  }

  /** `di.name(args)` */
  call(name: string, args: t.Expression[]): t.Expression {
    return b.call(this.runtime(name), args);
  }

  /** Declares a variable before a top-level statement: a constant, unless it has no value yet. */
  variable(statement: number, words: readonly string[], value?: t.Expression): string {
    const name = this.#nameFrom(words);
    append(this.#before, statement, value ? b.declare("const", name, value) : b.declare("let", name));
    return name;
  }

  placementOf(type: Class): Placement | undefined {
    return this.#placements.get(type.node);
  }

  /** Declares a variable just before the statement that holds a class, so that each evaluation has its own. */
  localVariable(placement: Placement, words: readonly string[]): string {
    const name = this.#nameFrom(words);
    this.#localVariables.push([placement, b.declare("let", name)]);
    return name;
  }

  /** Gives an anonymous class expression a name. */
  nameClass(type: Class): string {
    type.node.id = b.name(this.#nameFrom([type.name]));
    return type.node.id.name;
  }

  /** The exports of a file. A named import would fail to link if the name were only a type. */
  exportsOf({ specifier, isRequired, statement }: Source): string {
    const key = `${isRequired} ${specifier}`;
    let name = this.#imported.get(key);
    if (name === undefined) {
      name = this.#unique(`${stemOf(specifier)}Exports`);
      this.#imported.set(key, name);
      append(this.#after, statement ?? this.#firstImport, b.importAll(name, specifier, isRequired));
    }
    return name;
  }

  addTo(program: t.Program): void {
    program.body = program.body.flatMap((statement, index) => [
      ...(this.#before.get(index) ?? []),
      statement,
      ...(this.#after.get(index) ?? []),
    ]);
    for (const [placement, declaration] of this.#localVariables) insertBefore(placement, declaration);
  }

  #nameFrom(words: readonly string[]): string {
    return this.#unique(words.join("$").replaceAll(/[^\w$]|^\d/gu, "_"));
  }

  #unique(wanted: string): string {
    let name = wanted;
    for (let suffix = 2; this.#taken.has(name); suffix++) name = `${wanted}${suffix}`;
    this.#taken.add(name);
    return name;
  }
}

function append(lists: Map<number, t.Statement[]>, index: number, statement: t.Statement): void {
  const list = lists.get(index) ?? [];
  list.push(statement);
  lists.set(index, list);
}

/** `./user-store.js` gives `userStore`. */
function stemOf(specifier: string): string {
  const fileName = specifier.slice(specifier.lastIndexOf("/") + 1).replace(/\.([cm][jt]s|[jt]sx?)$/, "");
  const [first = "file", ...rest] = fileName.match(/[A-Za-z][A-Za-z0-9]*/g) ?? [];
  return first + rest.map((word) => word[0]!.toUpperCase() + word.slice(1)).join("");
}
