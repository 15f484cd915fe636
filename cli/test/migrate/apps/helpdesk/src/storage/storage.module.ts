import { Global, Module } from "@nestjs/common";
import { SettingsService } from "../settings/settings.module.js";
import { CONNECTION, Connection, Database } from "./database.js";

@Global()
@Module({
  providers: [
    {
      provide: CONNECTION,
      // Nest waits for the connection before it builds anything that needs it.
      useFactory: async (settings: SettingsService) => Connection.open(settings.get("team")),
      inject: [SettingsService],
    },
    Database,
  ],
  exports: [Database],
})
export class StorageModule {}
