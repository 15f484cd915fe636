import { injectable } from "tsyringe";
import { Logger } from "../../Logger";

export interface IMailProvider {
  send(to: string, text: string): void;
}

@injectable()
export class Templates {
  render(text: string): string {
    return `[rentals] ${text}`;
  }
}

@injectable()
export class OutboxMailProvider implements IMailProvider {
  constructor(
    private logger: Logger,
    private templates: Templates,
  ) {
    logger.info("outbox opened");
  }

  send(to: string, text: string): void {
    this.logger.info(`mail to ${to}: ${this.templates.render(text)}`);
  }
}
