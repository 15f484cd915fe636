import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, say } from "../shell.js";
import { readEntries } from "./entries.js";
import { renderPage } from "./page.js";

writeFileSync(join(ROOT, "docs/api.md"), renderPage(readEntries()));
say("wrote docs/api.md");
