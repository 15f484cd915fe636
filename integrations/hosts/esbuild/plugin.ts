import { dirname } from "node:path";
import type { Options } from "../options.js";
import { createRewrite } from "../rewrite.js";
import { type Build, rootOf, SCRIPTS } from "./api.js";
import { auditBuild, type Outcome } from "./audit.js";
import { DisabledFiles } from "./browser-field.js";
import { load } from "./load.js";

/** Sets the plugin up in esbuild. */
export function setUpEsbuild(build: Build, options: Options): void {
  const { bundle, platform = "browser", metafile: wantsMetafile } = build.initialOptions;
  const rewrite = createRewrite(options);
  const compileAll = {
    name: "reactor-di",
    setup: (trial: Build) => trial.onLoad(SCRIPTS, (file) => load(trial, file, rewrite)),
  };
  const outcomes = new Map<string, Outcome>();
  let disabled: DisabledFiles | undefined;

  build.onStart(() => {
    outcomes.clear();
    disabled = bundle && platform === "browser" ? new DisabledFiles(build, compileAll) : undefined;
  });

  build.onLoad(SCRIPTS, async (file) => {
    const { path } = file;
    // The working folder is the place of an entry point on stdin.
    for (const folder of [rootOf(build), dirname(path)]) await disabled?.readFieldFor(folder);
    const loaded = load(build, file, rewrite);
    const outcome = loaded && ((await disabled?.has(path)) ? "disabled" : "compiled");
    // One file may be offered twice, as code and as text.
    outcomes.set(path, outcome ?? outcomes.get(path) ?? "unchanged");
    return outcome === "compiled" ? loaded : undefined;
  });

  // Only the metafile lists the files that another plugin has loaded. The user's options may be frozen.
  Reflect.set(build.initialOptions, "metafile", true);
  build.onEnd((result) => {
    const { metafile } = result;
    if (!wantsMetafile) result.metafile = undefined;
    return { errors: metafile ? auditBuild(build, metafile, outcomes, rewrite) : [] };
  });
}
