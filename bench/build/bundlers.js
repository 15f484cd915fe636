import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/shell.js";
import { compare, figure, printTable, ratio, time } from "../report.js";
import { BENCH, writeProject } from "../workspace.js";
import { FILES, sourcesOf } from "./project.js";

/**
 * The baseline has the same classes without decorators, and no plugin.
 * @param {boolean} isWired
 */
function writeApp(isWired) {
  const names = Array.from({ length: FILES }, (_, index) => `file${index}`);
  // Turbopack follows no link out of its root, and this package is linked from the checkout.
  const next = `{ turbopack: { root: ${JSON.stringify(ROOT)} } }`;
  return writeProject(`app ${isWired}`, {
    ...Object.fromEntries(sourcesOf(isWired).map((code, index) => [`src/${names[index]}.ts`, code])),
    "src/all.js": `${names.map((name) => `import * as ${name} from "./${name}.ts";`).join("\n")}\nexport const all = [${names.join(", ")}];`,
    "package.json": '{ "type": "module" }',
    "index.html": '<script type="module">import { all } from "./src/all.js"; globalThis.all = all;</script>',
    "vite.config.js": isWired
      ? 'import reactorDi from "reactor-di/vite"; export default { plugins: [reactorDi()] };'
      : "export default {};",
    "app/route.js":
      'import { all } from "../src/all.js"; export const GET = () => Response.json(all.map((file) => Object.keys(file)));',
    "next.config.js": isWired
      ? `import { withReactorDi } from "reactor-di/next"; export default withReactorDi(${next});`
      : `export default ${next};`,
  });
}

const COMMANDS = { "vite build": "vite/bin/vite.js", "next build": "next/dist/bin/next" };

/** @param {number} rounds */
export async function benchBundlers(rounds) {
  const [plain, wired] = [writeApp(false), writeApp(true)];
  const rows = [["", "baseline", "with reactor-di", "ratio"]];
  for (const [title, script] of Object.entries(COMMANDS)) {
    /** @param {string} cwd */
    const build = (cwd) => () => {
      rmSync(join(cwd, ".next"), { recursive: true, force: true });
      const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1" };
      return time(() =>
        execFileSync(process.execPath, [join(BENCH, "node_modules", script), "build"], {
          cwd,
          env,
          stdio: "pipe",
        }),
      );
    };
    const { base, ours } = await compare({ base: build(plain), ours: build(wired) }, rounds);
    rows.push([title, figure(base), figure(ours), ratio(ours.best / base.best)]);
  }
  printTable("Building 1,000 such files from cold, elapsed ms", rows);
}
