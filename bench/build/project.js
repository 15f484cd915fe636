// A project of 1,000 files of about 7 KB, of which every tenth uses reactor-di.

export const FILES = 1000;

/** @param {number} index */
export const usesProduct = (index) => index % 10 === 0;

/**
 * @param {number} file
 * @param {number} part
 */
const ordinaryCode = (file, part) => `
export interface Row${part} {
  readonly id: number;
  label: string;
  tags?: readonly string[];
}

/** Keeps rows by id, and answers simple questions about them. */
export class Table${part}<T extends Row${part}> {
  private readonly rows = new Map<number, T>();

  add(...rows: T[]): this {
    for (const row of rows) {
      if (this.rows.has(row.id)) throw new Error(\`Row \${row.id} is already in table ${file}.${part}\`);
      this.rows.set(row.id, { ...row, label: row.label.trim() });
    }
    return this;
  }

  async find(matches: (row: T) => Promise<boolean>, limit = ${part + 10}): Promise<T[]> {
    const found: T[] = [];
    for (const row of this.rows.values()) {
      if (found.length < limit && (await matches(row))) found.push(row);
    }
    return found.sort((a, b) => (a.tags?.length ?? 0) - (b.tags?.length ?? 0) || a.id - b.id);
  }
}
`;

/** @param {boolean} isWired Without wiring, the same classes have no decorators. */
const services = (isWired) => `
${isWired ? '@lawOfDemeter("_config")' : ""}
export class Service {
  declare private _config: { host: string };
  declare private _host: string;
  declare private table: Table0<Row0>;
  describe(): string {
    return this._host + String(this.table);
  }
}

${isWired ? "@module(CachingStrategy.NOT_THREAD_SAFE)" : ""}
export class App {
  config = { host: "localhost" };
  declare table: Table0<Row0>;
  declare service: Service;
}
`;

/**
 * @param {boolean} isWired
 * @returns {string[]}
 */
export function sourcesOf(isWired) {
  return Array.from({ length: FILES }, (_, file) => {
    const parts = Array.from({ length: usesProduct(file) ? 7 : 8 }, (_unused, part) =>
      ordinaryCode(file, part),
    ).join("");
    if (!usesProduct(file)) return parts;
    return (
      (isWired ? 'import { CachingStrategy, lawOfDemeter, module } from "reactor-di";' : "") +
      parts +
      services(isWired)
    );
  });
}
