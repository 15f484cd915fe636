import { forwardRef, Module } from "@nestjs/common";
import { TableModule } from "../storage/table.module.js";
import { TicketsModule } from "../tickets/tickets.module.js";
import { UsersController } from "./users.controller.js";
import { USERS, UsersService } from "./users.service.js";

@Module({
  imports: [TableModule.forFeature(USERS), forwardRef(() => TicketsModule)],
  controllers: [UsersController],
  providers: [UsersService],
  exports: [UsersService],
})
export class UsersModule {}
