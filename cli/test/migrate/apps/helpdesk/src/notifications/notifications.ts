import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from "@nestjs/common";
import { OnEvent } from "@nestjs/event-emitter";
import { journal } from "../journal.js";

export abstract class Mailer {
  abstract send(text: string): void;
}

@Injectable()
export class Signature {
  readonly text = "the help desk";
}

@Injectable()
export class OutboxMailer extends Mailer implements OnModuleDestroy {
  private readonly outbox: string[] = [];

  constructor(private readonly signature: Signature) {
    super();
  }

  send(text: string): void {
    this.outbox.push(`${text}, ${this.signature.text}`);
  }

  onModuleDestroy() {
    journal.push(...this.outbox);
  }
}

@Injectable()
export class TicketListener implements OnApplicationBootstrap {
  constructor(@Inject("CUSTOMER_MAILER") private readonly mailer: Mailer) {}

  onApplicationBootstrap() {
    this.mailer.send("we are open");
  }

  @OnEvent("ticket.opened")
  confirm({ id }: { id: number }) {
    this.mailer.send(`ticket ${id} received`);
  }
}
