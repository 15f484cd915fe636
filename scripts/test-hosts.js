import { join } from "node:path";
import { install } from "./install.js";
import { fail, ROOT, run, say } from "./shell.js";

if (process.platform !== "linux" || process.arch !== "x64") {
  fail("The host tests install Node 20, 22 and 24 for Linux on x64, and run only there.");
}

const hosts = join(ROOT, "host-tests");
// Three packages would each link a command named `node`.
install(hosts, ["--no-bin-links"]);
say("installing and running the host projects (several minutes)");
const mocha = join(ROOT, "node_modules/mocha/bin/mocha.js");
run(process.execPath, [mocha, ...process.argv.slice(2)], { cwd: hosts });
