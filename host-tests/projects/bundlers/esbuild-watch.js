import { context } from "esbuild";
import reactorDi from "reactor-di/esbuild";

const run = {
  name: "run",
  setup: (build) => build.onEnd(({ outputFiles }) => void new Function(outputFiles?.[0]?.text ?? "")()),
};

const options = { entryPoints: ["src/main.ts"], bundle: true, write: false };
await (await context({ ...options, plugins: [reactorDi(), run] })).watch();
