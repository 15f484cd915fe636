import { nodeResolve } from "@rollup/plugin-node-resolve";
import swc from "@rollup/plugin-swc";
import reactorDi from "reactor-di/vite";

export default {
  input: "shaken/main.ts",
  output: { file: "dist/main.js" },
  plugins: [
    reactorDi({ compiler: process.env.COMPILER }),
    nodeResolve({ extensions: [".ts", ".js"] }),
    swc({
      include: "**/*.ts",
      swc: {
        swcrc: false,
        jsc: { target: "es2022", loose: false, transform: { useDefineForClassFields: true } },
      },
    }),
  ],
};
