// Lints unsaved texts one after another in one process, as an editor does. Then it applies a suggestion.
const { readFileSync } = require("node:fs");
const { ESLint } = require(process.argv[2]);

const eslint = new ESLint();
const lint = async (filePath, text) => (await eslint.lintText(text, { filePath }))[0].messages;

async function main() {
  const file = "app/parts/service.ts";
  const saved = readFileSync(file, "utf8");
  const text = saved.replaceAll("database", "databse");
  const slip = await lint(file, text);
  const { range, text: replacement } = slip[0].suggestions[0].fix;
  const mended = text.slice(0, range[0]) + replacement + text.slice(range[1]);
  const warning = await lint(file, saved.replace("logger?", "loger?"));
  const after = await lint(file, mended);
  const isOnePlugin = require("reactor-di/eslint") === (await import("reactor-di/eslint")).default;
  console.log(JSON.stringify({ version: ESLint.version, slip, mended, warning, after, isOnePlugin }));
}

main();
