import { expect } from "chai";
import fc from "fast-check";
import { COMPILERS } from "../../spec/runner/compilers.js";
import { buildProject } from "../../spec/runner/project.js";
import { findingsIn, project } from "./run.js";

const RUNS = Number(process.env.RANDOM_RUNS ?? 150);
const SEED = Number(process.env.RANDOM_SEED ?? 1);

// Few names, so that most questions have an answer, and many have several.
const name = fc.constantFrom("a", "b", "c", "_a", "_b");
const listOf = (kinds, size) =>
  fc.uniqueArray(fc.tuple(name, fc.constantFrom(...kinds), name), { selector: ([key]) => key, ...size });

const MEMBERS = {
  required: (key) => `declare ${key}: unknown;`,
  optional: (key) => `${key}?: unknown;`,
  lookup: (key, other) => `declare ${key}: Lookup<unknown, "${other}">;`,
  value: (key) => `${key} = { a: 1 };`,
  copy: (key, other) => `${key}: unknown = (this as any).${other};`,
  factory: (key, other) => `@cached get ${key}(): unknown { return (this as any).${other}; }`,
  First: (key) => `declare ${key}: First;`,
  Second: (key) => `declare ${key}: Second;`,
  Inner: (key) => `declare ${key}: Inner;`,
};

const OPEN = ["required", "optional", "lookup"];
const PROVIDERS = ["First", "Second", "value", "factory"];

const component = fc.record({
  members: listOf([...OPEN, "required", "value", "copy"], { maxLength: 3 }),
  parameters: fc.uniqueArray(name, { maxLength: 1 }),
  isForwarding: fc.boolean(),
});
const programs = fc.record({
  First: component,
  Second: component,
  Inner: fc.record({
    members: listOf([...OPEN, ...PROVIDERS], { maxLength: 3 }),
    isForwarding: fc.boolean(),
  }),
  App: fc.record({ members: listOf([...PROVIDERS, "Inner", "Inner"], { minLength: 2, maxLength: 4 }) }),
});

function print(program) {
  const classes = Object.entries(program).map(([type, { members, parameters, isForwarding }]) => {
    const forward = isForwarding && members[0] ? `@lawOfDemeter("${members[0][0]}")` : "";
    return `${parameters ? "@component" : `@module("not_thread_safe")`} ${forward} class ${type} {
  ${members.map(([key, kind, other]) => MEMBERS[kind](key, other)).join("\n  ")}
  ${parameters ? `constructor(${parameters.map((key) => `${key}: unknown`)}) {}` : ""}
}`;
  });
  return `import { cached, component, lawOfDemeter, type Lookup, module } from "reactor-di";
${classes.join("\n")}
export const start = () => new App();`;
}

/** What reading along a finding's path throws. The last step may be a constructor's parameter. */
function failureOf(app, path) {
  try {
    path.reduce((object, step) => object[step.split(".")[1]], app);
    return undefined;
  } catch (error) {
    return error.code;
  }
}

describe("check, on random programs", () => {
  const files = Object.fromEntries(
    fc
      .sample(programs, { numRuns: RUNS, seed: SEED })
      .map((program, index) => [`p${index}.ts`, print(program)]),
  );
  let errors;
  before(async () => {
    const findings = await findingsIn(project(files));
    errors = findings.filter(({ severity, path }) => severity === "error" && path[0].startsWith("App."));
  });

  for (const compiler of COMPILERS) {
    it(`reports only errors that happen, through ${compiler.name}`, async () => {
      const { load } = buildProject(
        compiler,
        Object.fromEntries(errors.map(({ file }) => [file, files[file]])),
      );
      for (const { file, path, message } of errors) {
        const { start } = await load(file.replace(".ts", ".js"));
        expect(failureOf(start(), path), `${message}\n${files[file]}\n`).to.be.oneOf(["MISSING", "CYCLE"]);
      }
      for (const code of ["MISSING", "CYCLE"])
        expect(errors.filter((error) => error.code === code)).to.have.lengthOf.above(RUNS / 30);
    });
  }
});
