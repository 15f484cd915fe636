import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { ROOT } from "../../scripts/shell.js";
import { isInput, readFiles } from "./project.js";

// `spec/README.md` describes a fixture's folder.

export const FIXTURES = join(ROOT, "fixtures");

/** Every fixture that runs, runs in each of these, through each compiler. */
export const SET_UPS = {
  "ESNext, ES modules, verbatimModuleSyntax": { target: "esnext", verbatimModuleSyntax: true },
  "ES2017, CommonJS, legacy decorators, assigned fields": {
    target: "es2017",
    module: "commonjs",
    decorators: "legacy",
    useDefineForClassFields: false,
  },
  "ES2020, minified": { target: "es2020", minify: true },
};

const foldersIn = (parent) =>
  readdirSync(parent, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? [entry.name] : []));

export function readFixtures() {
  return foldersIn(FIXTURES).flatMap((topic) =>
    foldersIn(join(FIXTURES, topic)).map((name) => readFixture(`${topic}/${name}`)),
  );
}

function readFixture(name) {
  const folder = join(FIXTURES, name);
  const { "case.json": description, ...all } = readFiles(folder);
  const files = {};
  const expected = {};
  for (const [file, text] of Object.entries(all)) {
    if (file.startsWith("expected/")) expected[file.slice("expected/".length)] = text;
    else files[file] = text;
  }
  const { rules = [], options = {}, needs = {}, sound = true, copies = {} } = JSON.parse(description ?? "{}");
  for (const [file, source] of Object.entries(copies))
    files[file] = readFileSync(join(folder, source), "utf8");
  const inputs = Object.keys(files).filter(isInput).toSorted();
  return {
    name,
    folder,
    rules,
    options,
    needs,
    sound,
    isError: name.includes("/error."),
    files,
    inputs,
    expected,
  };
}

/** The diagnostics in a compiler's error, as `line:column CODE message`. Other errors are thrown on. */
export function diagnosticsIn(error) {
  const text = stripVTControlCharacters(String(error.message ?? error));
  const found = [...text.matchAll(/reactor-di ([A-Z_]+) at (\d+:\d+): (.*)/g)];
  if (found.length === 0) throw error;
  return found.map(([, code, place, message]) => `${place} ${code} ${message}`);
}

/** What a compiler makes of a fixture: the files of its `expected` folder. */
export function resultOf(compiler, { files, inputs, options, needs }) {
  const outputs = {};
  let errors = "";
  for (const name of inputs) {
    try {
      const output = compiler.rewrite(files[name], name, options, needs);
      if (output !== compiler.rewrite(files[name], name, null, needs)) outputs[name] = `${output}\n`;
    } catch (error) {
      for (const diagnostic of diagnosticsIn(error)) errors += `${name}:${diagnostic}\n`;
    }
  }
  return errors ? { "errors.txt": errors } : outputs;
}
