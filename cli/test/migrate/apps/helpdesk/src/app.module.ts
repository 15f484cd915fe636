import { Module } from "@nestjs/common";
import { APP_INTERCEPTOR } from "@nestjs/core";
import { EventEmitterModule } from "@nestjs/event-emitter";
import { AuthModule } from "./auth/auth.module.js";
import { CountingInterceptor, MetricsController, MetricsService } from "./metrics.js";
import { NotificationsModule } from "./notifications/notifications.module.js";
import { SettingsModule } from "./settings/settings.module.js";
import { StorageModule } from "./storage/storage.module.js";
import { TicketsModule } from "./tickets/tickets.module.js";
import { UsersModule } from "./users/users.module.js";

@Module({
  imports: [
    SettingsModule.forRoot({ team: "support", maxOpenTickets: 3 }),
    EventEmitterModule.forRoot(),
    StorageModule,
    AuthModule,
    UsersModule,
    TicketsModule,
    NotificationsModule,
  ],
  controllers: [MetricsController],
  providers: [MetricsService, { provide: APP_INTERCEPTOR, useClass: CountingInterceptor }],
})
export class AppModule {}
