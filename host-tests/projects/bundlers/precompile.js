import { cpSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { transform } from "reactor-di/transform";

cpSync("src", "generated", { recursive: true });
for (const path of globSync("generated/**/*.{ts,tsx}")) {
  writeFileSync(path, transform(readFileSync(path, "utf8"), path, { keepLines: true }).code);
}
