import { component } from "reactor-di";

@component
export class Queue {
  declare broker: string;
}
