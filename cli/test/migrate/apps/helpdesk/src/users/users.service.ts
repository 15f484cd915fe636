import { forwardRef, Inject, Injectable, NotFoundException, type OnModuleInit } from "@nestjs/common";
import { journal } from "../journal.js";
import { Table } from "../storage/table.module.js";
import { TicketsService } from "../tickets/tickets.service.js";

export const USERS = "USERS_TABLE";

export interface User {
  id: number;
  name: string;
}

@Injectable()
export class UsersService implements OnModuleInit {
  constructor(
    @Inject(USERS) private readonly users: Table<User>,
    @Inject(forwardRef(() => TicketsService))
    private readonly ticketsService: Pick<TicketsService, "openFor">,
  ) {}

  onModuleInit() {
    this.users.insert({ name: "agent" });
    journal.push("users seeded");
  }

  create(name: string): User {
    return this.users.insert({ name });
  }

  byName(name: string | undefined): User | undefined {
    return this.users.rows.find((user) => user.name === name);
  }

  profile(name: string) {
    const user = this.byName(name);
    if (!user) throw new NotFoundException();
    return { ...user, open: this.ticketsService.openFor(user.id).length };
  }
}
