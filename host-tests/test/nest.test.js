import { useProject } from "../runner/project.js";
import { itCompiles } from "../runner/tool.js";

describe("Nest CLI, beside Nest's own decorators", () => {
  const project = useProject("nest");
  itCompiles(project, { build: ["nest build"], run: "node --enable-source-maps dist/nest.js", node: 24 });
});
