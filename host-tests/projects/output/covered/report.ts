import { cached, lawOfDemeter, type Lookup } from "reactor-di";

@lawOfDemeter("settings")
export class Report {
  declare settings: { title: string };
  declare _title: string;
  declare author: Lookup<string, "user">;
  declare footer?: string;

  constructor(
    private readonly rows: readonly string[],
    private readonly _separator: string,
  ) {}

  @cached get text(): string {
    return [this._title, this.author, ...this.rows].join(this._separator);
  }

  print(isFinal: boolean): string {
    return isFinal ? this.text : `${this.text}${this.footer}`;
  }
}
