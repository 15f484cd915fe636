import { nodeResolve } from "@rollup/plugin-node-resolve";
import swc from "@rollup/plugin-swc";
import reactorDi from "reactor-di/vite";

export default {
  input: "src/main.ts",
  plugins: [reactorDi(), nodeResolve({ extensions: [".ts", ".js"] }), swc({ include: "**/*.ts" })],
};
