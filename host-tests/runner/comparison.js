import { mkdirSync, renameSync, rmSync } from "node:fs";
import { expect } from "chai";
import { readFiles, writeFiles } from "../../spec/runner/project.js";
import { PRINTED, UNLISTED_BARREL, VARIANTS } from "./awkward-project.js";

/** Runs `action` while a folder of the project holds only these files. */
export async function whileReplaced(project, folder, files, action) {
  const [path, saved] = [project.path(folder), project.path(`node_modules/.saved-${folder}`)];
  renameSync(path, saved);
  writeFiles(path, files);
  try {
    return await action();
  } finally {
    rmSync(path, { recursive: true });
    renameSync(saved, path);
  }
}

/** Removes what differs between any two runs: durations, progress bars and the tool's own stack frames. */
const steady = (output) =>
  output.replaceAll(/\d+(?:\.\d+)? ?(?:ms|s|min)\b/g, "a while").replaceAll(/^(?:\s+at |.*[░▓]).*\n?/gm, "");

/** Builds the project. Gives whether that passed, the errors if it did not, and the files that it wrote. */
export async function outcomeOf(project, { build, outDir = "dist", select = (files) => files, ...options }) {
  rmSync(project.path(outDir), { recursive: true, force: true });
  mkdirSync(project.path(outDir));
  const { status, stdout, output } = await project.start(build, options).ended;
  if (status !== 0) return { passes: false, errors: steady(output) };
  return { passes: true, files: options.isRunner ? { stdout } : select(readFiles(project.path(outDir))) };
}

/**
 * Builds an awkward project with our plugin and without it, and expects the same files, maps and errors.
 * - `build` is the command, and `outDir` is where it writes. With `isRunner`, what it prints is compared instead.
 * - `without` removes the plugin. It is an edit of the configuration, or another command.
 * - `variants` names the variants to build, `files` adds sources, `adapt` edits each source, and `select` picks
 *   the output to compare.
 * - `isBrowser` says that the tool heeds the browser field, and `isBarePlugin` that it sees one file at a time.
 */
export function itChangesNothingElse(
  project,
  { without, variants, files, adapt = (text) => text, isBrowser, isBarePlugin, ...tool },
) {
  const withSources = (sources, action) => {
    const adapted = Object.entries({ ...sources, ...files }).map(([name, text]) => [name, adapt(text)]);
    return whileReplaced(project(), "src", Object.fromEntries(adapted), action);
  };
  const buildWithout = () =>
    typeof without === "string"
      ? outcomeOf(project(), { ...tool, build: without })
      : project().whileEdited(without, () => outcomeOf(project(), tool));

  for (const variant of variants ?? Object.keys(VARIANTS)) {
    const { title, files: sources, passes, isForBrowsers } = VARIANTS[variant];
    if (isForBrowsers && !isBrowser) continue;
    it(`agrees with a build without the plugin on ${title}`, () =>
      withSources(sources, async () => {
        const expected = await buildWithout();
        const actual = await outcomeOf(project(), tool);
        // Texts are compared one by one, because only then does a failure show which lines differ.
        expect(actual.errors).to.equal(expected.errors);
        expect(Object.keys(actual.files ?? {})).to.deep.equal(Object.keys(expected.files ?? {}));
        for (const name in expected.files) expect(actual.files[name], name).to.equal(expected.files[name]);
        if (passes !== undefined) expect(expected.passes, expected.errors).to.equal(passes);
        if (!expected.passes) return;
        const output = Object.values(expected.files).join();
        expect(output).to.match(tool.isRunner ? PRINTED : /on purpose/);
        if (!tool.isRunner) expect(output).to.include(`"mappings"`);
      }));
  }

  if (isBarePlugin) return;
  it("stops at a decorator of ours that would be left in the output", () =>
    withSources(UNLISTED_BARREL, async () => {
      const { errors } = await outcomeOf(project(), tool);
      expect(errors)
        .to.include("NOT_COMPILED at 2:11")
        .and.include("unlisted.ts")
        .and.include("importSources");
    }));
}
