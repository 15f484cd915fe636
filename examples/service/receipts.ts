import { appendFileSync, closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { build, cached, CachingStrategy, component, type Lookup, module } from "reactor-di";
import type { Settings } from "./settings.js";

export interface Printer {
  print(line: string): void;
}

class ConsolePrinter implements Printer {
  print(line: string): void {
    console.log(line);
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

  /** `@cached` keeps the one that is chosen, and so has it finalized. */
  @cached get printer(): Printer {
    return build(this, this.settings.receipts === "file" ? FilePrinter : ConsolePrinter);
  }
}
