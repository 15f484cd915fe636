import { createRequire } from "node:module";
import { transformSync } from "esbuild";
import { COMPILERS } from "../runner/compilers.js";
import { lineageOf } from "./grammar.js";

export const OPTIONS = { importSources: ["./di.js"] };

const requirePackage = createRequire(import.meta.url);

/** Compiles and loads a program. It goes to CommonJS, since Node never frees an ES module. */
export function load(files, { compiler, minify, ...settings }) {
  const log = [];
  const loaded = { log: { log } };
  const require = (specifier) => {
    if (!specifier.startsWith("./")) return requirePackage(specifier);
    const stem = specifier.slice(2, -3);
    if (!loaded[stem]) {
      const name = Object.keys(files).find((each) => each.startsWith(`${stem}.`));
      // The extension .mts would force an ES module.
      let { code } = COMPILERS[compiler].compile(files[name], name.replace(/\.[cm]ts$/, ".ts"), {
        ...settings,
        module: "commonjs",
        options: OPTIONS,
      });
      if (minify) code = transformSync(code, { minify: true }).code;
      new Function("require", "exports", code.replace(/^#!.*/, ""))(require, (loaded[stem] = {}));
    }
    return loaded[stem];
  };
  const { classes } = require("./main.js");
  return {
    log,
    create: (index) => new classes[index](),
    classOf: (value) => [...classes.keys()].find((index) => value?.constructor === classes[index]),
    asMethod: (value) => (typeof value === "function" ? { receiver: value() } : undefined),
    read: (self, name, isProxied) => (isProxied ? new Proxy(self, {}) : self)[name],
    assign: (self, name, value, isProxied) => ((isProxied ? new Proxy(self, {}) : self)[name] = value),
  };
}

/** Takes a program's steps in a world, compiled or modelled, and tells what could be seen, up to `limit` lines. */
export function observe(world, { classes, steps }, limit = Infinity) {
  const objects = [];
  const subjects = [];
  const seen = [];
  const describe = (value) => {
    const method = world.asMethod(value);
    if (method) return `a method of ${describe(method.receiver)}`;
    if (typeof value !== "object" || value === null) return String(value);
    const index = world.classOf(value);
    if (!objects.includes(value) && objects.push(value) && index !== undefined) subjects.push(value);
    if (Array.isArray(value)) return `list #${objects.indexOf(value)} of ${value.map(describe).join(", ")}`;
    return `${index === undefined ? "object" : `C${index}`} #${objects.indexOf(value)}`;
  };
  /** Tells whether to go on. */
  const attempt = (label, action) => {
    if (seen.length === limit) return false;
    let result;
    try {
      result = describe(action());
    } catch (error) {
      // The model has no explanation for a stack that ends.
      result = error.code === "TOO_DEEP" ? error.cause.name : (error.code ?? error.name);
    }
    // How much is built before a cycle is noticed, or the stack ends, is no part of the spec.
    const built = world.log.splice(0);
    const isEndless = result === "CYCLE" || result === "RangeError";
    seen.push(`${label}: ${result}${isEndless ? "" : `, building [${built}]`}`);
    return result !== "RangeError" && result !== "UNMODELLED";
  };

  if (!attempt("new", () => world.create(classes.length - 1))) return seen;
  for (const step of subjects.length > 0 ? steps : []) {
    const self = subjects[step.subject % subjects.length];
    const members = lineageOf(classes[world.classOf(self)], classes).flatMap(membersOf);
    if (members.length === 0) continue;
    const { name, kind } = members[step.member % members.length];
    const label = `${describe(self)}.${name}`;
    const isAssignment = step.assigns && ["open", "cached", "value", "object"].includes(kind);
    const goesOn = isAssignment
      ? attempt(
          `${label} = ${step.assigns[0]}`,
          () => void world.assign(self, name, step.assigns[0], step.isProxied),
        )
      : attempt(label, () => world.read(self, name, step.isProxied));
    if (!goesOn) break;
  }
  return seen;
}

function membersOf({ index, members, construction }) {
  const stored = [
    ...(construction?.parameters.map(({ name }) => name) ?? []),
    ...(construction?.reads ? ["read"] : []),
  ];
  return [...members, ...stored.map((name) => ({ name: `${name}$${index}` }))];
}
