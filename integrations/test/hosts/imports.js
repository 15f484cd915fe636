import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect } from "chai";
import { writeFiles } from "../../../spec/runner/project.js";

/**
 * Small projects. `imports` gives, for each specifier in `importer`, the file that it means, or else the pair of
 * the file that `tsc` reads and the one that must run. `files` are decoys, and `json` is written as it is.
 */
export const CASES = {
  extensions: {
    files: ["both.js", "first.tsx", "view.ts", "m.mjs", "declared.d.ts", "script/index.ts"],
    imports: {
      "./both.js": "both.ts",
      "./both": "both.ts",
      "./both.ts": "both.ts",
      "./first": "first.ts",
      "./view.jsx": "view.tsx",
      "./only.jsx": "only.ts",
      "./markup.js": "markup.jsx",
      "./c.cjs": "c.cts",
      "./user.service": "user.service.ts",
      "./script": "script.js",
      "./declared": ["declared.d.ts", "declared.js"],
    },
  },
  folders: {
    importer: "app/routes/main.ts",
    files: ["app.ts", "app/routes.ts", "app/routes/lib/index.ts", "app/routes/entry/index.ts"],
    json: { "app/routes/entry/package.json": { main: "./start.js" } },
    imports: {
      "../routes/": "app/routes/index.ts",
      "../routes": "app/routes.ts",
      ".": "app/routes/index.ts",
      "./": "app/routes/index.ts",
      "..": "app/index.ts",
      "../routes/..": "app/index.ts",
      "../routes/.": "app/routes/index.ts",
      "./lib": "app/routes/lib.ts",
      "./chart.js": "app/routes/chart.js/index.tsx",
      "./entry": "app/routes/entry/start.ts",
      ".\\lib": "app/routes/lib.ts",
    },
  },
  paths: {
    options: {
      paths: {
        "@/*": ["./absent/*", "./src/*"],
        "@/deep/*": ["./deep/*"],
        "*.view": ["./views/*"],
        "#alias": ["./src/a.ts"],
        shadowed: ["./src/a"],
        fallen: ["./absent"],
      },
    },
    files: ["src/deep/b.ts", "src/routes.ts", "node_modules/shadowed/index.js"],
    imports: {
      "@/a": "src/a.ts",
      "@/a.js": "src/a.ts",
      "@/deep/b": "deep/b.ts",
      "@/routes/": "src/routes/index.ts",
      "home.view": "views/home.tsx",
      "#alias": "src/a.ts",
      shadowed: "src/a.ts",
      fallen: "node_modules/fallen/index.js",
    },
  },
  "declaration-only paths": {
    options: { paths: { exact: ["./types/exact.d.ts"], local: ["./vendor/local.d.ts"], "*": ["./types/*"] } },
    imports: {
      exact: ["types/exact.d.ts", "node_modules/exact/index.js"],
      wild: ["types/wild/index.d.ts", "node_modules/wild/index.js"],
      local: ["vendor/local.d.ts", "vendor/local.js"],
    },
  },
  baseUrl: {
    needsTypeScript6: true,
    options: { baseUrl: "src", paths: { "~/*": ["lib/*"] }, ignoreDeprecations: "6.0" },
    files: ["node_modules/config/index.js"],
    imports: {
      config: "src/config.ts",
      "lib/a.js": "src/lib/a.ts",
      "~/a": "src/lib/a.ts",
      installed: "node_modules/installed/index.js",
    },
  },
  extends: {
    config: { extends: ["./config/first.json", "./config/second"] },
    json: {
      "config/first.json": { compilerOptions: { paths: { "@/*": ["../first/*"] } } },
      "config/second.json": { compilerOptions: { paths: { "@/*": ["../second/*"] } } },
    },
    files: ["first/a.ts"],
    imports: { "@/a": "second/a.ts" },
  },
  "extends a package": {
    config: { extends: "shared-config" },
    json: {
      "node_modules/shared-config/package.json": { name: "shared-config" },
      "node_modules/shared-config/tsconfig.json": {
        compilerOptions: { paths: { "@/*": ["${configDir}/src/*"] } },
      },
    },
    imports: { "@/a": "src/a.ts" },
  },
  references: {
    project: "tsconfig.app.json",
    options: { paths: { "@/*": ["./src/*"] } },
    json: { "tsconfig.json": { files: [], references: [{ path: "." }, { path: "./tsconfig.app.json" }] } },
    imports: { "@/a": "src/a.ts" },
  },
  "rootDirs and moduleSuffixes": {
    importer: "src/main.ts",
    options: { rootDirs: ["src", "generated"], moduleSuffixes: [".server", ""] },
    files: ["generated/own.ts", "src/clock.ts"],
    imports: { "./api.js": "generated/api.ts", "./own": "src/own.ts", "./clock.js": "src/clock.server.ts" },
  },
  "imports and exports": {
    importer: "src/main.ts",
    options: { rootDir: "src", outDir: "dist", customConditions: ["source"] },
    manifest: {
      name: "self",
      exports: { ".": "./dist/index.js", "./tools/*": "./src/tools/*.js" },
      imports: {
        "#src/*": "./src/*",
        "#built/*": "./dist/*.js",
        "#chosen": { browser: "./src/other.js", source: "./src/chosen.js", default: "./src/other.js" },
        "#second": ["./src/absent.js", "./src/a.js"],
        "#installed": "installed",
      },
    },
    files: ["src/other.ts", "dist/a.js"],
    imports: {
      "#src/a.js": "src/a.ts",
      "#built/a": "src/a.ts",
      "#chosen": "src/chosen.ts",
      "#second": "src/a.ts",
      "#installed": "node_modules/installed/index.js",
      self: "src/index.ts",
      "self/tools/saw": "src/tools/saw.ts",
    },
  },
  packages: {
    json: {
      "node_modules/built/package.json": { main: "index.js" },
      "node_modules/@scope/mapped/package.json": { exports: { "./a": "./lib/a.js" } },
    },
    imports: {
      built: ["node_modules/built/index.ts", "node_modules/built/index.js"],
      "built/get": "node_modules/built/get.js",
      "built/folder": "node_modules/built/folder/index.js",
      "@scope/mapped/a": "node_modules/@scope/mapped/lib/a.js",
    },
  },
  symlinks: {
    links: {
      "node_modules/@work/mapped": "packages/mapped",
      "node_modules/plain": "packages/plain",
      "node_modules/unbuilt": "packages/unbuilt",
    },
    json: {
      "packages/mapped/package.json": { exports: { ".": "./src/index.js", "./*": "./src/*.js" } },
      "packages/plain/package.json": { main: "lib/main.js" },
      "packages/unbuilt/package.json": { exports: { types: "./src/index.ts", default: "./dist/index.js" } },
    },
    imports: {
      "@work/mapped": "packages/mapped/src/index.ts",
      "@work/mapped/part": "packages/mapped/src/part.ts",
      plain: "packages/plain/lib/main.ts",
      "plain/lib/other": "packages/plain/lib/other.ts",
      unbuilt: "packages/unbuilt/src/index.ts",
    },
  },
  "escaped names, in 100% a #1 folder": {
    files: ["c.ts", "100 .ts"],
    imports: {
      "./a b.js": "a b.ts",
      "./c#.js": "c#.ts",
      "./50%.js": "50%.ts",
      "./100%20.js": "100%20.ts",
      "./über/[id].js": "über/[id].ts",
    },
  },
};

export const importerOf = ({ importer = "main.ts" }) => importer;

/** The file that must run, for each import. */
export const runsOf = ({ imports }) => Object.values(imports).map((answer) => [answer].flat().at(-1));

/** Each script prints its own name. The importer is for `tsc`: a test that runs writes its own. */
export function writeCases(root, type = "commonjs") {
  for (const [title, given] of Object.entries(CASES)) {
    const {
      imports,
      files = [],
      json,
      links = {},
      options,
      config,
      manifest,
      project = "tsconfig.json",
    } = given;
    const compilerOptions = { module: "preserve", jsx: "react", allowJs: true, types: [], ...options };
    const data = {
      "package.json": { type, ...manifest },
      [project]: { ...config, compilerOptions },
      ...json,
    };
    const scripts = [...files, ...Object.values(imports).flat()];
    const lines = Object.keys(imports).map((name) => `import {} from ${JSON.stringify(name)};`);
    const folder = join(root, title);
    writeFiles(folder, {
      ...Object.fromEntries(scripts.map((name) => [name, `console.log(${JSON.stringify(name)});`])),
      ...Object.fromEntries(Object.entries(data).map(([name, value]) => [name, JSON.stringify(value)])),
      [importerOf(given)]: lines.join("\n"),
    });
    for (const [link, target] of Object.entries(links)) {
      mkdirSync(dirname(join(folder, link)), { recursive: true });
      symlinkSync(join(folder, target), join(folder, link), "junction");
    }
  }
}

/** Holds the expectations above to a real `tsc`. */
export function expectTscToAgree(tsc, root, cases) {
  for (const [title, { imports, project = "tsconfig.json" }] of Object.entries(cases)) {
    const folder = join(root, title);
    const flags = ["-p", join(folder, project), "--traceResolution", "--listFilesOnly", "--noLib"];
    const { stdout } = spawnSync(process.execPath, [tsc, ...flags], { encoding: "utf8" });
    const found = [...stdout.matchAll(/Module name '(.*)' was successfully resolved to '(.*?)'/g)];
    const expected = Object.entries(imports).map(([name, answer]) => [name, [answer].flat()[0]]);
    expect(
      Object.fromEntries(found.map(([, name, path]) => [name, relative(folder, path)])),
      title,
    ).to.include(Object.fromEntries(expected));
  }
}
