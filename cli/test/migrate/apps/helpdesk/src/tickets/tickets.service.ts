import { ConflictException, forwardRef, Inject, Injectable, Optional } from "@nestjs/common";
import { EventEmitter2 } from "@nestjs/event-emitter";
import { SettingsService } from "../settings/settings.module.js";
import { Table } from "../storage/table.module.js";
import { UsersService } from "../users/users.service.js";
import { Router } from "./routing.js";

export const TICKETS = "TICKETS_TABLE";

export interface Ticket {
  id: number;
  userId: number;
  title: string;
  queue: string;
}

@Injectable()
export class TicketsService {
  private router?: string; // the last queue that was chosen

  constructor(
    @Inject(TICKETS) private readonly tickets: Table<Ticket>,
    @Inject(forwardRef(() => UsersService)) private readonly usersService: Pick<UsersService, "byName">,
    private readonly queues: Router,
    private readonly settings: SettingsService,
    private readonly events: EventEmitter2,
    @Optional() @Inject("SPAM_FILTER") private readonly spamFilter?: (title: string) => boolean,
  ) {}

  openFor(userId: number): Ticket[] {
    return this.tickets.rows.filter((ticket) => ticket.userId === userId);
  }

  open(userId: number, title: string) {
    const isRefused =
      this.spamFilter?.(title) ?? this.openFor(userId).length >= this.settings.get("maxOpenTickets");
    if (isRefused) throw new ConflictException();
    const previous = this.router ?? null;
    const ticket = this.tickets.insert({ userId, title, queue: (this.router = this.queues.queueFor(title)) });
    this.events.emit("ticket.opened", ticket);
    return { ...ticket, previous, agent: this.usersService.byName("agent")?.id };
  }
}
