import type * as t from "@babel/types";
import type { File, Source } from "../model.js";
import { PACKAGE } from "../options.js";
import { collectNames } from "../syntax.js";
import * as b from "./build.js";

/** The names and top-level statements that compiling a file adds to it. */
export class Output {
  readonly file: File;
  /** Every identifier in the file, which generated names must avoid. */
  readonly #taken = new Set<string>();
  readonly #runtime: string;
  /** A private name that the file does not use, without its `#`. */
  readonly privateName: string;
  readonly #firstImport: number;
  readonly #imported = new Map<string, string>();
  /** Statements to put before and after the top-level statement at each position. */
  readonly #before = new Map<number, t.Statement[]>();
  readonly #after = new Map<number, t.Statement[]>();

  constructor(program: t.Program, file: File, firstImport: number) {
    this.file = file;
    collectNames(program, this.#taken);
    this.#firstImport = firstImport;
    this.#runtime = this.#unique("di");
    this.privateName = this.#unique("#di").slice(1);
    const isRequired = program.body[firstImport]?.type === "TSImportEqualsDeclaration";
    append(this.#after, firstImport, b.importAll(this.#runtime, `${PACKAGE}/compiled`, isRequired));
  }

  /** `di.name` */
  runtime(name: string): t.Expression {
    return b.member(b.name(this.#runtime), name);
  }

  /** `di.name(args)` */
  call(name: string, args: t.Expression[]): t.Expression {
    return b.call(this.runtime(name), args);
  }

  undefined(): t.Expression {
    return this.file.bindsUndefined ? b.voidZero() : b.name("undefined");
  }

  /** Declares a variable before a top-level statement: a constant, unless it has no value yet. */
  variable(statement: number, words: readonly string[], value?: t.Expression): string {
    const name = this.#unique(words.join("$").replaceAll(/[^\w$]|^\d/gu, "_"));
    append(this.#before, statement, value ? b.declare("const", name, value) : b.declare("let", name));
    return name;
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
