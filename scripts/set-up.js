import { install } from "./install.js";
import { ROOT } from "./shell.js";

// Without this flag npm would run `prepare`, and build twice.
install(ROOT, ["--ignore-scripts"]);
await import("./build.js");
