import reactorDi from "reactor-di/vite";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [reactorDi()],
  test: { globals: true },
});
