import reactorDi from "reactor-di/vite";

export default {
  entry: ["src/main.ts"],
  plugins: [reactorDi()],
};
