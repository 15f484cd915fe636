import { ContainerModule, type ContainerModuleLoadOptions } from "inversify";
import type { ILogger, Publisher, Settings } from "../interfaces.js";
import TYPES from "../types.js";
import { PriceCache } from "./cache.js";
import { Connection } from "./connection.js";
import { EventBus } from "./event-bus.js";
import { MemoryLogger } from "./logger.js";

/** What every feature may use. */
export const infrastructureModule = new ContainerModule((options: ContainerModuleLoadOptions) => {
  options.bind<ILogger>(TYPES.Logger).to(MemoryLogger).inSingletonScope();
  options.bind(TYPES.Cache).to(PriceCache).inSingletonScope();

  options
    .bind<Connection>(TYPES.Connection)
    .toDynamicValue(async (context) => {
      const { region } = context.get<Settings>(TYPES.Settings);
      return Connection.open(region, context.get<ILogger>(TYPES.Logger));
    })
    // One connection serves the whole process.
    .inSingletonScope()
    .onDeactivation((connection) => connection.close());

  options.bind<EventBus>(TYPES.EventBus).to(EventBus).inSingletonScope();
  options.bind<Publisher>(TYPES.Publisher).toService(TYPES.EventBus);
});
