import { join } from "node:path";
import { ROOT } from "../../scripts/shell.js";

export const HOSTS = join(ROOT, "host-tests");

export const NODES = [20, 22, 24];

export const nodeBinary = (version) => join(HOSTS, `node_modules/node-${version}/bin/node`);
