import { injectable } from "inversify";
import type { ILogger } from "../interfaces.js";

export const lines: string[] = [];

@injectable()
export class MemoryLogger implements ILogger {
  log(line: string): void {
    lines.push(line);
  }
}
