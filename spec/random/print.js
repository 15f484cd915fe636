import { lineageOf } from "./grammar.js";

// Writes a random program as TypeScript. Its first file exports `classes`, and `log` takes note of constructors.

const EXPORTS = ["cached", "CachingStrategy", "component", "lawOfDemeter", "module"];
const MARKERS = ["Lookup", "Make", "Transient"];
const literal = (value) => JSON.stringify(value) ?? "void 0";
const key = (name) => (/[-.]/.test(name) ? literal(name) : name);
const read = (name) => `this[${literal(name)}]`;

/** Classes that must not compile. `$name` is one of our exports. */
const MISTAKES = [
  "@$module @$module() class Wrong {}",
  "@$lawOfDemeter(log) class Wrong {}",
  '@$lawOfDemeter("a", { prefix: 1 }) class Wrong {}',
  '@$module($CachingStrategy["größe"]) class Wrong {}',
  "@$component(...[]) class Wrong {}",
  "class Wrong { /* 𠮷 */ @$cached größe() {} }",
  "class Wrong { @$cached static get a() { return 1; } }",
  "@$module class Wrong { declare a: $Make<Shape>; declare b: ($Make<object, Shape>); }",
  "@$component class Wrong { #a?: string; b; declare c: $Transient<Wrong>[]; }",
  '@$module class Wrong { declare "x-y": $Lookup<$Transient<Wrong>, 1>; }',
  "abstract class Vague {} @$module class Wrong { a!: Vague; }",
  "class Needy { constructor(a: string) {} } @$module class Wrong { declare readonly a: Needy; }",
];

export function print(program) {
  const { extension } = program;
  const files = { [`main.${extension}`]: printFile(program, false), "di.ts": `export * from "reactor-di";` };
  if (program.classes[0].isMoved) files[`parts.${extension}`] = printFile(program, true);
  return files;
}

function printFile(program, isMoved) {
  const { classes, wrapper, fileExtras, mistakes = [] } = program;
  const file = { program, isMoved, imports: new Set(), ours: (name) => spell(program.importStyle, name) };
  const body = classes.filter((each) => each.isMoved === isMoved).map((each) => printClass(each, file));
  const wrong = mistakes.map(
    (index) =>
      `{ ${MISTAKES[index % MISTAKES.length].replaceAll(/\$(\w+)/g, (_, name) => file.ours(name))} }`,
  );
  const listed = isMoved ? "" : `classes.push(${classes.map((each) => valueName(each, file)).join(", ")});`;
  const code = [...body, ...wrong, listed].join("\n");
  const has = (extra) => fileExtras.includes(extra);
  const text = [
    has("shebang") && !has("bom") && "#!/usr/bin/env node",
    has("directive") && '"use client";',
    importOurs(program.importStyle),
    ...file.imports,
    'import { log } from "./log.js";',
    "interface Shape {} type Alias = Shape; enum Level { Low }",
    "const foreign = (..._: unknown[]) => {}; const mixin = (base: any) => class extends base {};",
    has("collisions") &&
      "const di = 1, C0$a = 2, C0$fields = 8, partsExports = 3, mainExports = 4, Symbol = 5, store = 6, owner = 7;",
    !isMoved && "export const classes: unknown[] = [];",
    { function: `(function (undefined) {\n${code}\n})(1);`, loop: `for (const _ of [0]) {\n${code}\n}` }[
      wrapper
    ] ?? code,
  ]
    .filter(Boolean)
    .join("\n");
  return (has("bom") ? "\uFEFF" : "") + (has("crlf") ? text.replaceAll("\n", "\r\n") : text);
}

function spell(style, name) {
  return { renamed: `${name}_`, namespace: `our.${name}` }[style] ?? name;
}

function importOurs(style) {
  if (style === "namespace") return 'import * as our from "reactor-di";';
  const list = (names) =>
    names.map((name) => (style === "renamed" ? `${name} as ${name}_` : name)).join(", ");
  const source = style === "reExported" ? "./di.js" : "reactor-di";
  return `import { ${list(EXPORTS)} } from "${source}";\nimport type { ${list(MARKERS)} } from "${source}";`;
}

const rootOf = ({ index, place }) => (place === "namespace" ? `N${index}` : `C${index}`);
const pathOf = ({ index, place }, root) => (place === "namespace" ? `${root}.C${index}` : root);
const sourceOf = ({ isMoved }) => (isMoved ? '"./parts.js"' : '"./main.js"');

function valueName(each, file) {
  if (each.isMoved === file.isMoved) return pathOf(each, rootOf(each));
  file.imports.add(`import * as values from ${sourceOf(each)};`);
  return pathOf(each, `values.${rootOf(each)}`);
}

function typeName(each, file) {
  const root = rootOf(each);
  const source = sourceOf(each);
  const [statement, name] = {
    named: [`import { ${root} } from ${source};`, root],
    renamed: [`import { ${root} as Other${root} } from ${source};`, `Other${root}`],
    type: [`import type { ${root} } from ${source};`, root],
    inline: [`import { type ${root} } from ${source};`, root],
    namespace: [`import type * as types from ${source};`, `types.${root}`],
    expression: ["", `import(${source}).${root}`],
  }[each.importForm];
  const isHere = each.isMoved === file.isMoved;
  if (!isHere) file.imports.add(statement);
  return pathOf(each, isHere ? root : name) + (each.extras.includes("generic") ? "<string>" : "");
}

function printClass(each, file) {
  const { program, ours } = file;
  const has = (extra) => each.extras.includes(extra);
  const { decorators, useDefineForClassFields } = program.setUp;
  // With or without our plugin, Babel needs allowDeclareFields for a standard decorator, and SWC no namespace.
  const mayBeDecorated = decorators === "legacy" || (useDefineForClassFields && each.place === "top");
  const base = each.parent === undefined ? undefined : valueName(program.classes[each.parent], file);
  const text = [
    has("comment") && "/** A class. */",
    has("foreign") && mayBeDecorated && "@foreign",
    printRole(each, ours),
    ...each.forwards
      .toReversed()
      .map(
        ({ base: name, prefix }) =>
          `@${ours("lawOfDemeter")}(${literal(name)}${prefix === "_" ? "" : `, { prefix: ${literal(prefix)} }`})`,
      ),
    `${program.wrapper ? "" : "export "}class C${each.index}${has("generic") ? "<T>" : ""}`,
    base && `extends ${has("mixin") ? `mixin(${base})` : base}`,
    "{",
    has("static") && "static count?: number; static { this.count = 1; }",
    ...each.members.map(
      (member, index) => (has("comment") ? "// A member.\n" : "") + printMember(member, index, each, file),
    ),
    each.construction && printConstructor(each, file),
    "}",
  ]
    .filter(Boolean)
    .join("\n");
  return each.place === "namespace" ? `export namespace N${each.index} {\n${text}\n}` : text;
}

function printRole({ role, strategy, isStrategyComputed, forwards }, ours) {
  if (role === "component") return forwards.length === 0 && `@${ours("component")}`;
  if (role !== "module") return undefined;
  if (!strategy) return `@${ours("module")}`;
  const value = `${ours("CachingStrategy")}.${strategy}`;
  return `@${ours("module")}(${isStrategyComputed ? `[${value}][0]` : value})`;
}

function printMember(member, index, each, file) {
  const name = key(member.name);
  switch (member.kind) {
    case "value":
      return `${name} = ${literal(member.value)};`;
    case "object":
      return `${name} = { ${member.keys.map((inner) => `${key(inner)}: "C${each.index}.${inner}"`).join(", ")} };`;
    case "getter":
      return `get ${name}() { return ${read(member.reads)}; }`;
    case "cached":
      return `@${file.ours("cached")} get ${name}() { return ${member.reads ? read(member.reads) : "{}"}; }`;
    case "method":
      return `${name}() { return this; }`;
    default:
      return printOpenField(member, index, each, file);
  }
}

function printOpenField({ name, type, form, optionalBy }, index, each, file) {
  let text = printType(type, each, file);
  if (each.extras.includes("parentheses") || optionalBy === "union") text = `(${text})`;
  if (optionalBy === "union") text += " | undefined";
  const mayBeAccessor =
    each.extras.includes("accessor") && file.program.setUp.decorators === "standard" && optionalBy !== "mark";
  const modifier = [
    "declare",
    "declare private readonly",
    "",
    "protected",
    "readonly",
    mayBeAccessor ? "accessor" : "public",
  ][form];
  const mark = optionalBy === "mark" ? "?" : form === 3 ? "!" : "";
  const assigner = optionalBy === "method" ? `\nassign${each.index}_${index}() { ${read(name)} = 1; }` : "";
  return `${modifier} ${key(name)}${mark}: ${text};${assigner}`;
}

function printType(type, each, file) {
  if (type.kind === "other") return type.text;
  if (type.kind === "list") {
    const elements = type.targets.map((index) => typeName(file.program.classes[index], file));
    return each.role === "module" ? `${file.ours("Make")}<object[], [${elements.join(", ")}]>` : "object[]";
  }
  const target = typeName(file.program.classes[type.target], file);
  if (type.kind === "lookup")
    return `${file.ours("Lookup")}<${target}${type.exact ? `, ${literal(type.exact)}` : ""}>`;
  if (type.kind === "class" || each.role !== "module") return target;
  return type.kind === "make"
    ? `${file.ours("Make")}<object, ${target}>`
    : `${file.ours("Transient")}<${target}>`;
}

function printConstructor(each, { program, ours }) {
  const { parameters, reads, logs, freezes } = each.construction;
  const list = parameters.map(({ name, form, isProperty, exact }) => {
    const type = exact && form !== "default" ? `${ours("Lookup")}<unknown, ${literal(exact)}>` : "unknown";
    return `${isProperty ? "public " : ""}${name}${form === "optional" ? "?" : ""}: ${type}${form === "default" ? ' = "default"' : ""}`;
  });
  return [
    each.extras.includes("overload") && "constructor(...args: never[]);",
    `constructor(${list.join(", ")}) {`,
    lineageOf(each, program.classes).length > 1 && 'super("super", "super", "super");',
    logs && `log.push(${each.index});`,
    ...parameters.map(({ name }) => `this.${name}$${each.index} = ${name};`),
    reads && `this.read$${each.index} = ${read(reads)};`,
    freezes && "Object.freeze(this);",
    "}",
  ]
    .filter(Boolean)
    .join("\n");
}
