import { itChangesNothingElse } from "../runner/comparison.js";
import { useProject } from "../runner/project.js";
import { itCompiles } from "../runner/tool.js";

// The bundle runs in Node. Hermes is not tested.
describe("Metro, with React Native's preset", () => {
  const project = useProject("metro");
  itCompiles(project, {
    build: ["metro build src/main.ts --config metro.config.cjs --out bundle.js --source-map"],
    run: "node bundle.js",
    async symbolicate(trace) {
      const [, line, column] = /at .*bundle\.js:(\d+):(\d+)/.exec(trace);
      return `at ${await project().run(`metro-symbolicate bundle.map ${line} ${column}`, { node: 24 })}`;
    },
    node: 24,
  });
  itChangesNothingElse(project, {
    build: "metro build src/main.ts --config metro.config.cjs --out dist/bundle.js --source-map",
    without: ["babel.config.json", `"reactor-di/babel-plugin"`, ""],
    variants: ["plain", "commonJs", "syntaxError", "missingImport"],
    isBarePlugin: true,
    node: 24,
  });
});
