// Loads each entry point in both ways, and prints its name.
const { exports: entries } = require("reactor-di/package.json");

async function main() {
  for (const [path, target] of Object.entries(entries)) {
    // The Wasm is no module, the preload has tests of its own, and an adapter needs its framework.
    if (typeof target === "string" || path === "./register" || /adapters/.test(target.import)) continue;
    const name = path.replace(".", "reactor-di");
    require(name);
    await import(name);
    console.log(name);
  }
}

main();
