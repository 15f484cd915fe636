export default {
  entry: "./src/main.ts",
  resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
  module: {
    rules: [
      { test: /\.tsx?$/, enforce: "pre", loader: "reactor-di/loader" },
      { test: /\.tsx?$/, loader: "swc-loader", options: { jsc: { target: "es2022" } } },
    ],
  },
};
