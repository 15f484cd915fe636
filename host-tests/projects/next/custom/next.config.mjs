import { withReactorDi } from "reactor-di/next";

// A function, with rules of its own for both bundlers, and with options.
const stamp = `${import.meta.dirname}/custom/stamp-loader.cjs`;

export default withReactorDi(
  async (phase) => ({
    env: { PHASE: phase },
    turbopack: { rules: { "*.ts": { loaders: [stamp], condition: { not: "foreign" } } } },
    webpack(config) {
      config.module.rules.push({ test: /\.ts$/, exclude: /node_modules/, enforce: "pre", loader: stamp });
      return config;
    },
  }),
  { compiler: "babel", importSources: ["@/custom/di"] },
);
