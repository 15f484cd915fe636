import { Body, Controller, Post, UseGuards } from "@nestjs/common";
import { CurrentUser, SignedInGuard } from "../auth/auth.js";
import { TicketsService } from "./tickets.service.js";

@Controller("tickets")
@UseGuards(SignedInGuard)
export class TicketsController {
  constructor(
    private readonly ticketsService: TicketsService,
    private readonly user: CurrentUser,
  ) {}

  @Post()
  open(@Body("title") title: string) {
    return this.ticketsService.open(this.user.id, title);
  }
}
