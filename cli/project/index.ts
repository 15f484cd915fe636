import { readSources } from "../source/index.js";
import { Wiring } from "../wiring/index.js";
import { findConfig, readConfigs } from "./config.js";
import { Types } from "./types.js";
import { loadTypeScript } from "./typescript.js";

/** Calls `use` with the wiring of each program that a tsconfig.json stands for, while its checker runs. */
export async function withWiring<T>(project: string | undefined, use: (wiring: Wiring) => T): Promise<T[]> {
  const path = findConfig(project);
  const ts = await loadTypeScript(path);
  const api = new ts.API({ cwd: process.cwd() });
  try {
    return readConfigs(api, path).map((config) => {
      // Without its references, so that their classes are read from source wherever imports lead there.
      const types = new Types(ts, api, api.createProgram(config.fileNames, config.options));
      return use(new Wiring(readSources(types), types, !!config.options.composite));
    });
  } finally {
    api.close();
  }
}
