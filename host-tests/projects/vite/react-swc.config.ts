import react from "@vitejs/plugin-react-swc";
import { defineConfig } from "vite";

const swc = () =>
  react({
    tsDecorators: true,
    plugins: [["reactor-di/swc-plugin", {}]],
    useAtYourOwnRisk_mutateSwcOptions(options) {
      options.jsc!.experimental!.runPluginFirst = true;
    },
  });

export default defineConfig({
  plugins: [swc()],
  worker: { plugins: () => [swc()] },
});
