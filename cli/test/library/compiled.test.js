import { expect } from "chai";
import { transformSync } from "esbuild";
import { readCompiled } from "../../../dist/esm/cli/library/compiled.js";
import { COMPILERS } from "../../../spec/runner/compilers.js";

const SOURCE = `import { cached, component, lawOfDemeter, module } from "reactor-di";
  import type { Current, Eager, Local, Lookup, Transient } from "reactor-di";
  const shared = { dispose: false };
  @lawOfDemeter("config", { prefix: "" }) export class Part {
    declare user: Current<string, "visit.user">;
    declare __proto__?: Lookup<string>;
    constructor(tries = 3, host?: Lookup<string, "name">) {}
  }
  @component export class Bare {}
  export default @module("not_thread_safe") class {
    declare part: Eager<Local<Part>>;
    declare fresh: Transient<Bare>;
    @cached({ ...shared, awaited: true }) get db() { return 1; }
    @cached({ awaited: false }) get #plain() { return this.part.user; }
  }
  export class Unrelated { static routes = {}; static table = { first: String(1) }; }`;

const isSet = ([, value]) => value !== false && value.length !== 0;
const summaryOf = ({ name, ...rest }) => [name, Object.fromEntries(Object.entries(rest).filter(isSet))];

describe("the reader of compiled code finds every flag of format 3", () => {
  for (const compiler of COMPILERS) {
    for (const target of ["es2017", "esnext"]) {
      it(`in the output of ${compiler.name} for ${target}, minified`, () => {
        const { code } = compiler.compile(SOURCE, "app.ts", { target });
        const { descriptions } = readCompiled("app.js", transformSync(code, { minify: true, target }).code);
        const [part, bare, app, ...others] = descriptions;
        expect(others).to.deep.equal([]);
        expect(bare).to.deep.include({ name: "Bare", takesPart: true, fields: [], parameters: undefined });
        expect(part).to.deep.include({
          forwards: [["config", ""]],
          parameters: [{ name: "host", isOptional: true, lookup: "name" }],
        });
        expect(app).to.include({ name: "app", isModule: true, strategy: "not_thread_safe" });
        expect([...part.fields, ...app.fields].map(summaryOf)).to.deep.equal([
          ["user", { role: "injected", lookup: "visit.user", isCurrent: true }],
          ["__proto__", { role: "injected", lookup: true, isOptional: true }],
          ["part", { role: "provider", builds: ["Part"], isEager: true, isLocal: true }],
          ["fresh", { role: "provider", builds: ["Bare"], isTransient: true }],
          ["db", { role: "cached", isAwaited: true }],
          ["#plain", { role: "cached" }],
        ]);
      });
    }
  }
});
