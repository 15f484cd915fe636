import reactorDi from "reactor-di/vite";

export default {
  input: "src/main.ts",
  plugins: [reactorDi()],
};
