import { context } from "esbuild";
import reactorDi from "reactor-di/esbuild";

const options = { entryPoints: ["src/main.ts"], outdir: "watched", bundle: true, logLevel: "info" };
await (await context({ ...options, plugins: [reactorDi()] })).watch();
