import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { DI, expectMarked, expectMarkedIn, project, reportOn, run } from "../run.js";

const json = JSON.stringify;

/** The mistake shows only if the import is followed. */
const appWith = (specifier) => ({
  "src/parts/service.ts": `${DI}
    @component export class Service { declare absent: string; } // error MISSING`,
  "src/main.ts": `${DI}
    import { Service } from "${specifier}";
    @module class App { declare service: Service; }
    new App();`,
});

describe("check reads a tsconfig.json with", () => {
  const CASES = [
    ["baseUrl and paths", "@app/parts/service", { baseUrl: "src", paths: { "@app/*": ["*"] } }],
    ["baseUrl alone", "parts/service", { baseUrl: "./src" }],
    ["node10 resolution", "./parts/service", { module: "commonjs", moduleResolution: "node" }],
    [
      "classic resolution",
      "./parts/service",
      { module: "amd", moduleResolution: "classic", outFile: "out.js" },
    ],
    [
      "options that were removed",
      "./parts/service",
      {
        target: "es5",
        downlevelIteration: true,
        esModuleInterop: false,
        importsNotUsedAsValues: "remove",
        suppressImplicitAnyIndexErrors: false,
        ignoreDeprecations: "5.0",
      },
    ],
  ];
  for (const [title, specifier, compilerOptions] of CASES) {
    it(title, () =>
      expectMarked({
        ...appWith(specifier),
        "package.json": "{}",
        "tsconfig.json": json({ compilerOptions }),
      }),
    );
  }

  it("a baseUrl that it inherits from another folder", () =>
    expectMarked({
      ...appWith("@app/service"),
      "package.json": "{}",
      "config/base.json": json({ compilerOptions: { baseUrl: "../src" } }),
      "tsconfig.json": json({
        extends: "./config/base.json",
        compilerOptions: { paths: { "@app/*": ["parts/*"] } },
      }),
    }));

  const REFERRING = {
    "lib/tsconfig.json": json({
      compilerOptions: { composite: true, outDir: "dist", baseUrl: "src", module: "preserve" },
      include: ["src"],
    }),
    "lib/src/index.ts": `export { Mailer } from "mail/mailer";`,
    "lib/src/mail/mailer.ts": `${DI}
      @component export class Mailer { declare config: object; } // error MISSING`,
    "app/tsconfig.json": json({ compilerOptions: { module: "preserve" }, references: [{ path: "../lib" }] }),
    "app/main.ts": `${DI}
      import { Mailer } from "../lib/src/index";
      @module class App { declare mailer: Mailer; }
      new App();`,
  };
  it("a reference to a project that is not built", () =>
    expectMarkedIn(project(REFERRING), REFERRING, "-p", "app"));

  it("a reference to a workspace package that is not built, and is imported by its name", () => {
    const files = {
      ...REFERRING,
      "lib/package.json": json({ name: "lib", exports: "./dist/src/index.js" }),
      "app/main.ts": REFERRING["app/main.ts"].replace("../lib/src/index", "lib"),
    };
    const folder = project(files);
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(join(folder, "lib"), join(folder, "node_modules/lib"), "junction");
    return expectMarkedIn(folder, files, "-p", "app");
  });

  it("references alone, and judges a library under the application that uses it", () => {
    const references = [{ path: "lib" }, { path: "app" }];
    return expectMarked({ ...REFERRING, "tsconfig.json": json({ files: [], references }) });
  });

  it("a reference to a project whose build is stale", () => {
    const built = {
      "lib/dist/src/index.d.ts": "export declare class Mailer {}",
      "lib/dist/src/index.js": "",
    };
    return expectMarkedIn(project({ ...REFERRING, ...built }), REFERRING, "-p", "app");
  });
});

describe("what check cannot judge", () => {
  const FILES = {
    "library.d.ts": "export declare class Client {} export declare class Base {}",
    "main.ts": `${DI}
      import { Base, Client } from "./library.js";
      @component class Heir extends Base { declare host: string; }
      @module class App { declare client: Client; declare heir: Heir; declare port: number; }
      const app = create(App, JSON.parse("{}"));
      export const make = (type: new () => object) => build(app, type);`,
  };
  const MESSAGES = [
    "Heir.host is not judged: Heir extends a class whose code cannot be read, and which may provide it.",
    "App.client is not judged: the code of its class cannot be read.",
    "App.port is not judged: the values that App is given are not known.",
    "What build() makes here is not judged: its class is not known.",
  ];

  it("is counted in the closing line, and listed with --verbose and in --json", async () => {
    const folder = project(FILES);
    const stdout = "0 errors, 0 warnings, 4 not judged (see --verbose)\n";
    expect(await run(folder, ["check", "--strict"])).to.deep.equal({ status: 0, stdout, stderr: "" });
    const { unjudged } = await reportOn(folder);
    expect(unjudged.map(({ message }) => message)).to.deep.equal(MESSAGES);
    expect((await run(folder, ["check", "--verbose"])).stdout).to.equal(
      `${unjudged.map(({ line, column, message }) => `main.ts:${line}:${column}: ${message}\n`).join("")}\n0 errors, 0 warnings, 4 not judged\n`,
    );
  });

  it("includes a file whose decorators come from an import that leads nowhere", async () => {
    const { unjudged } = await reportOn(
      project({ "main.ts": `import { module } from "@app/di"; @module class App { declare port: number; }` }),
    );
    expect(unjudged[0].message).to.include(`cannot resolve "@app/di"`);
  });
});

describe("check --strict", () => {
  it("fails on a warning", async () => {
    const folder = project({
      "main.ts": `${DI}
        @component class Job { declare loger?: string; }
        @module class App { logger = ""; declare job: Job; }`,
    });
    expect((await run(folder, ["check"])).status).to.equal(0);
    expect((await run(folder, ["check", "--strict"])).status).to.equal(1);
  });
});
