import { component, module } from "reactor-di";

@component
class Mailer {
  declare private config: { sender: string };

  send(): string {
    return `from ${this.config.sender}`;
  }
}

@module
export class Mail {
  declare mailer: Mailer;
}
