import { type Disposable, singleton } from "tsyringe";
import { Logger } from "./Logger";

@singleton()
export class Database implements Disposable {
  private tables?: Map<string, object[]>;

  constructor(private readonly log: Logger) {
    log.info("database opened");
  }

  table<Row extends object>(name: string): Row[] {
    this.tables ??= new Map();
    if (!this.tables.has(name)) this.tables.set(name, []);
    return this.tables.get(name) as Row[];
  }

  async dispose(): Promise<void> {
    await Promise.resolve();
    this.log.info("database closed");
  }
}
