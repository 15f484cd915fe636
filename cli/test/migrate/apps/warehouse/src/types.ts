const TYPES = {
  Settings: Symbol.for("Settings"),
  Logger: Symbol.for("Logger"),
  Connection: Symbol.for("Connection"),
  Cache: Symbol.for("Cache"),
  Tracer: Symbol.for("Tracer"),
  Ticket: Symbol.for("Ticket"),
  EventBus: Symbol.for("EventBus"),
  Publisher: Symbol.for("Publisher"),
  Subscriber: Symbol.for("Subscriber"),
  ProductRepository: Symbol.for("ProductRepository"),
  OrderRepository: Symbol.for("OrderRepository"),
  Carrier: Symbol.for("Carrier"),
  LabelFactory: Symbol.for("Factory<Label>"),
  TaxRate: Symbol.for("TaxRate"),
  Command: Symbol.for("Command"),
};

export default TYPES;
