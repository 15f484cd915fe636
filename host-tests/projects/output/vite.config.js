import reactorDi from "reactor-di/vite";

export default {
  plugins: [reactorDi({ compiler: process.env.COMPILER })],
  build: { lib: { entry: "shaken/main.ts", formats: ["es"], fileName: "main" } },
  test: { globals: true },
};
