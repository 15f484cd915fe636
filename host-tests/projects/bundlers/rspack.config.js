export default {
  entry: "./src/main.ts",
  resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
  module: {
    rules: [
      { test: /\.tsx?$/, enforce: "pre", loader: "reactor-di/loader" },
      {
        test: /\.tsx?$/,
        loader: "builtin:swc-loader",
        options: { jsc: { parser: { syntax: "typescript" }, target: "es2022" } },
      },
    ],
  },
};
