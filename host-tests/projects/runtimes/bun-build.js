import reactorDi from "reactor-di/esbuild";

await Bun.build({
  entrypoints: ["src/main.ts"],
  outdir: "dist",
  sourcemap: "linked",
  plugins: [reactorDi()],
});
