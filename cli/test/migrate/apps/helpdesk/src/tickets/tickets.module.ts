import { forwardRef, Module } from "@nestjs/common";
import { TableModule } from "../storage/table.module.js";
import { UsersModule } from "../users/users.module.js";
import { BillingRule, Counter, OutageRule, Router, type Rule, RULES } from "./routing.js";
import { TicketsController } from "./tickets.controller.js";
import { TICKETS, TicketsService } from "./tickets.service.js";

/** Opens tickets, and puts each in a queue. */
@Module({
  imports: [TableModule.forFeature(TICKETS), forwardRef(() => UsersModule)],
  controllers: [TicketsController],
  providers: [
    TicketsService,
    Router,
    Counter,
    OutageRule,
    BillingRule,
    // The first rule that matches wins.
    { provide: RULES, useFactory: (...rules: Rule[]) => rules, inject: [OutageRule, BillingRule] },
    { provide: "DEFAULT_QUEUE", useValue: "general" },
  ],
  exports: [TicketsService],
})
export class TicketsModule {}
