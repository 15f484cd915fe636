import { join } from "node:path";
import { run, runTool, say } from "./shell.js";
import { CACHE } from "./toolchain.js";

say("checking formatting");
runTool("oxfmt/bin/oxfmt", ["--check"]);
run("cargo", ["fmt", "--check"]);

say("checking types");
runTool("typescript/bin/tsc", ["--project", "tsconfig.json", "--noEmit"]);
runTool("typescript/bin/tsc", ["--project", "scripts/tsconfig.json"]);
runTool("typescript/bin/tsc", ["--project", "bench/tsconfig.json"]);

say("running oxlint");
runTool("oxlint/bin/oxlint", ["--deny-warnings"]);

say("running clippy (a minute or two, the first time on a machine)");
run("cargo", ["clippy", "--locked", "--all-targets", "--", "--deny", "warnings"], {
  env: { CARGO_TARGET_DIR: join(CACHE, "clippy") },
});
