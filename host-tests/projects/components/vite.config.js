import { svelte } from "@sveltejs/vite-plugin-svelte";
import vue from "@vitejs/plugin-vue";
import reactorDi from "reactor-di/vite";

export default {
  plugins: [reactorDi(), vue(), svelte()],
};
