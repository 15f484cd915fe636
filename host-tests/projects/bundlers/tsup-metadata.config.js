export default {
  entry: ["src/main.ts"],
  format: "esm",
  tsconfig: "metadata.tsconfig.json",
  swc: { swcrc: true },
};
