import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundleTools } from "./bundle.js";
import { pruneDeclarations } from "./declarations.js";
import { joinFiles } from "./join-files.js";
import { ROOT, runTool, say } from "./shell.js";
import { buildWasm } from "./wasm.js";

say("compiling the TypeScript sources");
rmSync(join(ROOT, "dist"), { recursive: true, force: true });
runTool("typescript/bin/tsc", ["--project", "tsconfig.json"]);
runTool("typescript/bin/tsc", ["--project", "tsconfig.cjs.json"]);
writeFileSync(join(ROOT, "dist/cjs/package.json"), `{ "type": "commonjs", "sideEffects": false }\n`);
bundleTools(ROOT);
await joinFiles(ROOT);
pruneDeclarations(ROOT);
buildWasm();
