import markdown from "@eslint/markdown";
import base from "./eslint.config.mjs";

export default [
  ...base,
  { files: ["**/*.md"], plugins: { markdown }, processor: "markdown/markdown" },
  { rules: { "no-debugger": "warn" } },
];
