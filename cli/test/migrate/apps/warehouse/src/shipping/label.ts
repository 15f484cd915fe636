export class Label {
  constructor(
    readonly from: string,
    readonly sku: string,
  ) {}

  toString(): string {
    return `${this.sku} from ${this.from}`;
  }
}

export type LabelFactory = (sku: string) => Label;
