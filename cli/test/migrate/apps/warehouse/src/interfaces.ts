export interface Settings {
  region: string;
  reorderBelow: number;
}

export interface ILogger {
  log(line: string): void;
}

export interface Tracer {
  span(name: string): void;
}

export interface WarehouseEvent {
  type: "placed" | "shipped";
  sku: string;
}

export interface Publisher {
  publish(event: WarehouseEvent): void;
}

export interface Subscriber {
  handle(event: WarehouseEvent): void;
}

export interface Carrier {
  readonly name: string;
  cost(units: number): number;
}

export interface Command {
  readonly name: string;
  run(...args: string[]): unknown;
}
