import { Module } from "@nestjs/common";
import { Mailer, OutboxMailer, Signature, TicketListener } from "./notifications.js";

@Module({
  providers: [
    Signature,
    { provide: Mailer, useClass: OutboxMailer },
    { provide: "CUSTOMER_MAILER", useExisting: Mailer },
    TicketListener,
  ],
})
export class NotificationsModule {}
