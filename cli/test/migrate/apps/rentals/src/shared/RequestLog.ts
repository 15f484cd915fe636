import { inject, Lifecycle, scoped } from "tsyringe";
import { Logger } from "./Logger";
import { TOKENS } from "./tokens";

/** Collects the lines of one request, and writes them at its end. */
@scoped(Lifecycle.ContainerScoped)
export class RequestLog {
  private readonly lines: string[] = [];

  constructor(
    private readonly logger: Logger,
    @inject(TOKENS.RequestId) private readonly id: string,
  ) {}

  add(line: string): void {
    this.lines.push(line);
  }

  dispose(): void {
    this.logger.info(`${this.id}: ${this.lines.join(", ")}`);
  }
}
