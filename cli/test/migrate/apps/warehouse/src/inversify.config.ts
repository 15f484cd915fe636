import "reflect-metadata";
import { Container } from "inversify";
import { OrderCommand, ReceiveCommand, Shell, ShipCommand, StatusCommand } from "./commands.js";
import { infrastructureModule } from "./infrastructure/module.js";
import type { Carrier, Command, Settings } from "./interfaces.js";
import { ordersModule } from "./orders/module.js";
import { Courier, Post } from "./shipping/carriers.js";
import { Label, type LabelFactory } from "./shipping/label.js";
import { ShippingService } from "./shipping/shipping-service.js";
import stockModule from "./stock/module.js";
import TYPES from "./types.js";

let tickets = 0;

const container = new Container();

container.bind<Settings>(TYPES.Settings).toConstantValue({ region: "north", reorderBelow: 5 });
container.bind<string>(TYPES.Ticket).toDynamicValue(() => `T${++tickets}`);

container.load(infrastructureModule, stockModule, ordersModule);

// Shipping
container.bind<Carrier>(TYPES.Carrier).to(Post).whenNamed("standard");
container.bind<Carrier>(TYPES.Carrier).to(Courier).whenNamed("express");
container.bind<LabelFactory>(TYPES.LabelFactory).toFactory((context) => {
  return (sku: string) => new Label(context.get<Settings>(TYPES.Settings).region, sku);
});
container.bind(ShippingService).toSelf().inSingletonScope();

// Commands, in the order in which the help lists them
container.bind<Command>(TYPES.Command).to(ReceiveCommand);
container.bind<Command>(TYPES.Command).to(OrderCommand);
container.bind<Command>(TYPES.Command).to(ShipCommand);
container.bind<Command>(TYPES.Command).to(StatusCommand);
container.bind(Shell).toSelf();

export { container };
