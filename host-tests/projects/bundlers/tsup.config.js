import reactorDi from "reactor-di/esbuild";

export default {
  entry: ["src/main.ts"],
  format: "esm",
  esbuildPlugins: [reactorDi()],
};
