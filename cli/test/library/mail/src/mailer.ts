import { component, lawOfDemeter, type Lookup } from "reactor-di";

@lawOfDemeter("_config")
export class Mailer {
  declare _config: { sender: string };
  declare private _sender: string;
  declare private log: Lookup<object, "logger">;
  declare private metrics?: object;
  sent = 0;
}

@component
export class Socket {
  constructor(
    readonly port: number,
    readonly tries = 3,
  ) {}
}
