// A layered application, one component to a file, in which every kind of wiring occurs.

const PER_FEATURE = 50;

/**
 * @param {number} feature
 * @param {number} index
 */
function component(feature, index) {
  const name = `Service${feature}x${index}`;
  const [first, ...others] = [...new Set([index - 1, index >> 1, index >> 2])]
    .filter((used) => used >= 0 && used < index)
    .map((used) => `${feature}x${used}`);
  const used = first ? [first, ...others] : [];
  const isByConstructor = first !== undefined && index % 4 === 0;
  return `import { lawOfDemeter } from "reactor-di";
import type { Logger, Settings } from "../shared.js";
${used.map((id) => `import type { Service${id} } from "./service${id}.js";`).join("\n")}

@lawOfDemeter("_settings")
export class ${name} {
  declare private _settings: Settings;
  declare private _retries: number;
  declare private logger: Logger;
${(isByConstructor ? others : used).map((id) => `  declare private service${id}: Service${id};`).join("\n")}
  private readonly seen = new Map<string, number>();
${isByConstructor ? `\n  constructor(private readonly service${first}: Service${first}) {}\n` : ""}
  async handle(key: string): Promise<number> {
    const parts: number[] = await Promise.all([${used.map((id) => `this.service${id}.handle(key)`).join(", ")}]);
    const total = parts.reduce((sum, part) => sum + part, this._retries);
    this.seen.set(key, total);
    this.logger.log(\`${name} gave \${total} for \${key}\`);
    return total;
  }
}
`;
}

/**
 * @param {number} feature
 * @param {string[]} ids
 */
function featureModule(feature, ids) {
  return `import { CachingStrategy, module } from "reactor-di";
${ids.map((id) => `import { Service${id} } from "./service${id}.js";`).join("\n")}

@module(CachingStrategy.NOT_THREAD_SAFE)
export class Feature${feature} {
${ids.map((id) => `  declare service${id}: Service${id};`).join("\n")}
}
`;
}

const OPTIONS = { strict: true, target: "es2022", module: "nodenext", types: ["node"], skipLibCheck: true };

/**
 * The files of a project, by name.
 * @param {number} components
 */
export function generateProject(components) {
  const features = Array.from({ length: Math.ceil(components / PER_FEATURE) }, (_, feature) => feature);
  /** @type {Record<string, string>} */
  const files = {
    "package.json": JSON.stringify({ type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions: OPTIONS }),
    "shared.ts": `export class Settings {
  retries = 3;
}

export class Logger {
  log(line: string): void {
    console.log(line);
  }
}
`,
    "main.ts": `import { CachingStrategy, create, module } from "reactor-di";
import { Logger, Settings } from "./shared.js";
${features.map((feature) => `import { Feature${feature} } from "./feature${feature}/module.js";`).join("\n")}

@module(CachingStrategy.NOT_THREAD_SAFE)
class App {
  declare settings: Settings;
  declare logger: Logger;
${features.map((feature) => `  declare feature${feature}: Feature${feature};`).join("\n")}
}

export const app = create(App);
`,
  };
  for (const feature of features) {
    const size = Math.min(PER_FEATURE, components - feature * PER_FEATURE);
    const ids = Array.from({ length: size }, (_, index) => `${feature}x${index}`);
    for (const [index, id] of ids.entries())
      files[`feature${feature}/service${id}.ts`] = component(feature, index);
    files[`feature${feature}/module.ts`] = featureModule(feature, ids);
  }
  return files;
}
