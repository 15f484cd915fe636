import { lawOfDemeter } from "reactor-di";

@lawOfDemeter("_config")
export class Greeter {
  declare private _config: object;
  declare private _host: string;
  declare private _port: number;

  constructor(private readonly ticket: number) {}

  greet(): string {
    return `Hello from ${this._host}:${this._port}, ticket ${this.ticket}`;
  }
}
