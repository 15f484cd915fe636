import { spawnSync } from "node:child_process";
import { parse } from "@babel/parser";
import { expect } from "chai";
import { COMPILERS } from "../runner/compilers.js";
import { buildProject } from "../runner/project.js";

const FAILING = `import { cached, CachingStrategy, component, module } from "reactor-di";

@component
class Db {
  constructor(host: string) {
    throw new Error(host); // constructor
  }
}

@component
class Repository {
  /** A comment above the field. */
  declare db: Db; // injected field
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class App {
  host = "example";
  declare db: Db; // provider
  declare repository: Repository;

  @cached
  get ready() { // cached getter
    return this.repository.db; // its body
  }
}

new App().ready; // read
`;

const COMMENTED = `// @license top
import { cached, component, lawOfDemeter, module } from "reactor-di";

const before = 1; // about before

/** about Plain */
@component
class Plain {
  /** about first */
  declare first: string;

  // about second
  second?: string; // more about second
  /** about third */
  third = 3;

  /** about made */
  @cached
  get made() {
    return 1; // inside
  }
}

/** about Exported */
@module
// more about Exported
@lawOfDemeter("base")
export class Exported {}

/** about After */
export @component class After {
  /** about field */ field!: string;
}

/** about Default */
@module
export default class Default {}
`;

/** The text of each comment, with the name of the class, member or variable that it is next to. */
function commentsOf(code) {
  const { program, comments } = parse(code, { sourceType: "module", plugins: ["typescript"] });
  const named = program.body.flatMap((statement) => {
    const node = statement.declaration ?? statement;
    const members = (node.body?.body ?? []).map((member) => ({ ...member, name: member.key.name }));
    return [{ ...statement, name: (node.id ?? node.declarations?.[0].id)?.name }, ...members];
  });
  return comments
    .filter(({ value }) => value !== "#__PURE__")
    .map(({ value, start, end, loc }) => {
      const sameLine = named.findLast((node) => node.end <= start && node.loc.end.line === loc.start.line);
      return [value.replace("*", "").trim(), (sameLine ?? named.find((node) => node.start >= end))?.name];
    });
}

for (const compiler of COMPILERS) {
  describe(`positions through ${compiler.name}`, () => {
    it("map a constructor's error, and each getter on the way, to the user's lines", () => {
      const { folder } = buildProject(compiler, { "main.ts": FAILING }, { sourceMaps: true });
      const { stderr } = spawnSync(
        process.execPath,
        ["--enable-source-maps", "--stack-trace-limit=50", "main.js"],
        { cwd: folder, encoding: "utf8" },
      );
      const lines = [...stderr.matchAll(/^ +at .*main\.ts:(\d+)/gm)].map(
        ([, line]) => FAILING.split("\n")[line - 1],
      );
      const frames = lines.map((line) => line.split("// ")[1]);
      expect(frames).to.deep.equal([
        "constructor",
        "provider",
        // The function that asks the owner, and the getter.
        "injected field",
        "injected field",
        "its body",
        "cached getter",
        "read",
      ]);
    });

    it("keep each comment once, with its class or member", () => {
      const output = compiler.rewrite(COMMENTED, "main.ts");
      const comments = commentsOf(output);
      expect(output).to.match(/^\/\/ @license top/);
      expect(comments, output).to.have.lengthOf(COMMENTED.match(/\/\/|\/\*/g).length);
      for (const [text, name] of comments.filter(([each]) => each.includes("about"))) {
        expect(name, `${text} in\n${output}`).to.equal(text.split(" ").at(-1));
      }
    });
  });
}
