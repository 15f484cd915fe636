import { expect } from "chai";
import fc from "fast-check";
import { programs as varied } from "../../../spec/random/grammar.js";
import { print as printVaried } from "../../../spec/random/print.js";
import { COMPILERS } from "../../../spec/runner/compilers.js";
import { buildProject } from "../../../spec/runner/project.js";
import { project, reportOn } from "../run.js";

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
  path: (key, other) => `declare ${key}: Lookup<unknown, "${other}.a">;`,
  value: (key) => `${key} = { a: 1 };`,
  copy: (key, other) => `${key}: unknown = (this as any).${other};`,
  factory: (key, other) => `@cached get ${key}(): unknown { return (this as any).${other}; }`,
  First: (key) => `declare ${key}: First;`,
  Second: (key) => `declare ${key}: Second;`,
  list: (key) => `declare ${key}: Make<object[], [First, Second]>;`,
  Inner: (key) => `declare ${key}: Inner;`,
};

const OPEN = ["required", "optional", "lookup", "path"];
const PROVIDERS = ["First", "Second", "list", "value", "factory"];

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
  return `import { cached, component, lawOfDemeter, type Lookup, type Make, module } from "reactor-di";
${classes.join("\n")}
export const start = () => new App();`;
}

/** What reading along a finding's path throws. The last step may be a constructor's parameter. */
function failureOf(app, path) {
  try {
    path.reduce((object, step) => object[step.split(".")[1]], app);
    return undefined;
  } catch (error) {
    return error.code ?? error.name;
  }
}

/** What each read throws, down to the objects that the modules build. */
function failuresIn(object, program, trail = []) {
  const type = object?.constructor.name;
  const members = trail.length < 4 ? (program[type]?.members ?? []) : [];
  return members.flatMap(([key, kind]) => {
    try {
      const value = object[key];
      const built = kind === "list" ? value : kind in program ? [value] : [];
      return built.flatMap((each) => failuresIn(each, program, [...trail, key]));
    } catch (error) {
      return { trail: [...trail, key].join("."), error };
    }
  });
}

/** A `MISSING` error, and the same for each base that it found absent. */
function causesOf({ message }) {
  const bases = [...message.matchAll(/ on (\w+) \(absent\)/g)];
  return [message, ...bases.map(([, base]) => message.replace(/\.\w+\./, `.${base}.`))];
}

/** `docs/cli.md` lists this: no cycle is traced past a base whose type does not show which members it has. */
const hasUnknownBase = (program) =>
  Object.values(program).some(
    ({ isForwarding, members }) => isForwarding && ["copy", "factory"].includes(members[0]?.[1]),
  );

describe("check, on random programs", () => {
  const samples = fc.sample(programs, { numRuns: RUNS, seed: SEED });
  const files = Object.fromEntries(samples.map((program, index) => [`p${index}.ts`, print(program)]));
  let report;
  before(async () => (report = await reportOn(project(files))));
  const errorsIn = (wanted) =>
    report.findings.filter(({ file, severity }) => file === wanted && severity === "error");

  for (const compiler of COMPILERS) {
    describe(`through ${compiler.name}`, () => {
      let starts;
      before(async () => {
        const { load } = buildProject(compiler, files);
        starts = await Promise.all(samples.map(async (_, index) => (await load(`p${index}.js`)).start));
      });

      it("reports only errors that happen", () => {
        const codes = Object.entries(files).flatMap(([file, text], index) =>
          errorsIn(file)
            .filter(({ path }) => path[0].startsWith("App."))
            .map(({ code, path, message }) => {
              expect(failureOf(starts[index](), path), `${message}\n${text}\n`).to.be.oneOf([
                "MISSING",
                "CYCLE",
              ]);
              return code;
            }),
        );
        for (const code of ["MISSING", "CYCLE"])
          expect(codes.filter((each) => each === code)).to.have.lengthOf.above(RUNS / 30);
      });

      it("misses no failure, unless it says that it could not judge that field", () => {
        const missed = Object.entries(files).flatMap(([file, text], index) => {
          const errors = errorsIn(file);
          const told = [...errors, ...report.unjudged.filter((item) => item.file === file)].map(
            ({ message }) => message.replace(/^(.*) is not judged.*/, "Nothing provides $1.").toLowerCase(),
          );
          const isTold = ({ error }) =>
            error.code === "MISSING"
              ? told.some((message) => causesOf(error).some((cause) => cause.toLowerCase().includes(message)))
              : error.code === "CYCLE" &&
                (errors.some(({ code }) => code === "CYCLE") || hasUnknownBase(samples[index]));
          const failure = failuresIn(starts[index](), samples[index]).find((each) => !isTold(each));
          return failure ? `${failure.trail}: ${failure.error.message}\n${text}\n` : [];
        });
        expect(missed).to.deep.equal([]);
      });
    });
  }

  it("gets through those of the spec, which vary the syntax", async () => {
    const texts = fc
      .sample(varied, { numRuns: RUNS, seed: SEED })
      .flatMap((program, index) =>
        Object.entries(printVaried(program)).map(([file, text]) => [`p${index}/${file}`, text]),
      );
    const { findings } = await reportOn(project(Object.fromEntries(texts)));
    expect(findings.map(({ code }) => code)).to.include.members(["MISSING", "UNKNOWN_BASE"]);
  });
});
