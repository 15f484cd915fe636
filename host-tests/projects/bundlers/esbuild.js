import { build } from "esbuild";
import reactorDi from "reactor-di/esbuild";

await build({
  entryPoints: ["src/main.ts"],
  outdir: "dist",
  bundle: true,
  format: "esm",
  target: "es2022", // lowers `await using`
  sourcemap: true,
  plugins: [reactorDi()],
});
