import { singleton } from "tsyringe";
import { journal } from "./journal";

@singleton()
export class Logger {
  info(line: string): void {
    journal.push(line);
  }
}
