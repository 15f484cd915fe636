import { build } from "esbuild";
import reactorDi from "reactor-di/esbuild";

await build({
  entryPoints: ["src/main.ts"],
  outdir: "dist",
  bundle: true,
  sourcemap: true,
  plugins: [reactorDi()],
});
