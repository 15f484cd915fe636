import unpluginSwc from "unplugin-swc";
import { defineConfig } from "vite";

const swc = () => unpluginSwc.vite({ jsc: { parser: { syntax: "typescript", decorators: true } } });

export default defineConfig({
  plugins: [swc()],
  worker: { plugins: () => [swc()] },
});
