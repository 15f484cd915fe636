import react from "@vitejs/plugin-react";
import reactorDi from "reactor-di/vite";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [reactorDi(), react()],
});
