// Projects in which every class has mistakes, to show that `check` takes linear time however many it finds.

const IMPORT = `import { component, create, createScope, type Lookup, module } from "reactor-di";`;

/**
 * For each kind of mistake: the code of the findings, how many of them a class causes, the body of class `i`,
 * which may use the classes `a`, `b` and `c`, and optionally more code for its file.
 * @type {Record<string, { code: string, count: number, body: (...ids: number[]) => string, extra?: (i: number) => string }>}
 */
export const MISTAKES = {
  "three misspelt fields": {
    code: "MISSING",
    count: 3,
    body: (_, ...used) => used.map((id) => `declare servce${id}: Service${id};`).join("\n"),
  },
  "three names that resemble none": {
    code: "MISSING",
    count: 3,
    body: (_, ...used) => used.map((id) => `declare collaborator${id}: Service${id};`).join("\n"),
  },
  "three fields of the wrong type": {
    code: "TYPE_MISMATCH",
    count: 3,
    body: (i, ...used) => used.map((id) => `declare service${id}: Service${i};`).join("\n"),
  },
  "a field that only a scope provides": {
    code: "SCOPE_ONLY",
    count: 1,
    body: (i) => `declare user${i}: string;`,
    extra: (i) => `@module class Scope${i} { user${i} = "ada"; }
export const open${i} = (app: App) => createScope(app, Scope${i});`,
  },
  "a constructor that needs itself": {
    code: "CYCLE",
    count: 1,
    body: (i, next) => `constructor(self: Lookup<unknown, "service${i}">, service${next}: Service${next}) {}`,
  },
};

/**
 * The source files of one module that provides all the classes, each of which is in a file of its own.
 * @param {string} kind A key of `MISTAKES`.
 * @param {number} classes
 * @returns {Record<string, string>}
 */
export function generateMistakes(kind, classes) {
  const { body, extra } = /** @type {(typeof MISTAKES)[string]} */ (MISTAKES[kind]);
  const ids = Array.from({ length: classes }, (_, id) => id);
  /** @param {number} id */
  const importOf = (id) => `import { Service${id} } from "./service${id}.js";`;
  const services = ids.map((id) => {
    const used = [1, 2, 3].map((step) => (id + step) % classes);
    const text = `${IMPORT}
import type { App } from "./main.js";
${used.map(importOf).join("\n")}

@component
export class Service${id} {
readonly id = ${id};
${body(id, ...used)}
}
${extra?.(id) ?? ""}
`;
    return [`service${id}.ts`, text];
  });
  const main = `${IMPORT}
${ids.map(importOf).join("\n")}

@module("not_thread_safe")
export class App {
${ids.map((id) => `  declare service${id}: Service${id};`).join("\n")}
}

create(App);
`;
  return { ...Object.fromEntries(services), "main.ts": main };
}
