import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, runTool, say } from "./shell.js";
import { buildWasm } from "./wasm.js";

say("compiling the TypeScript sources");
rmSync(join(ROOT, "dist"), { recursive: true, force: true });
runTool("typescript/bin/tsc", ["--project", "tsconfig.json"]);
runTool("typescript/bin/tsc", ["--project", "tsconfig.cjs.json"]);
writeFileSync(join(ROOT, "dist/cjs/package.json"), `{ "type": "commonjs", "sideEffects": false }\n`);
buildWasm();
