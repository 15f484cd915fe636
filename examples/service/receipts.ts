import { appendFileSync, closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { build, cached, CachingStrategy, component, type Lookup, module } from "reactor-di";
import type { Logger } from "./logger.js";
import type { Settings } from "./settings.js";

export interface Printer {
  print(line: string): void;
}

@component
class ConsolePrinter implements Printer {
  declare private logger: Logger;

  print(line: string): void {
    this.logger.log(line);
  }
}

@component
class FilePrinter implements Printer {
  private readonly file: number;

  constructor(settings: Settings) {
    this.file = openSync(join(settings.dataFolder, "receipts.txt"), "a");
  }

  print(line: string): void {
    appendFileSync(this.file, `${line}\n`);
  }

  [Symbol.dispose](): void {
    closeSync(this.file);
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE)
export class Receipts {
  declare settings: Lookup<Settings>;

  /** `@cached` makes the chosen printer a singleton, which is disposed of with the module. */
  @cached get printer(): Printer {
    return build(this, this.settings.receipts === "file" ? FilePrinter : ConsolePrinter);
  }
}
