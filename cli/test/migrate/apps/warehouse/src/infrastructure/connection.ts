import type { ILogger } from "../interfaces.js";

export class Connection {
  readonly rows = new Map<string, number>();

  private constructor(private readonly logger: ILogger) {}

  static async open(region: string, logger: ILogger): Promise<Connection> {
    await Promise.resolve();
    logger.log(`connected to ${region}`);
    return new Connection(logger);
  }

  async close(): Promise<void> {
    await Promise.resolve();
    this.logger.log("disconnected");
  }
}
