import { component } from "reactor-di";

@component
export class Service {
  declare database: string;
  declare logger?: object;

  open(): string {
    return this.database;
  }
}
