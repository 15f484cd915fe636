import { inject, injectable, injectAll } from "tsyringe";

export interface PriceRule {
  apply(price: number, days: number): number;
}

@injectable()
export class SeasonSurcharge implements PriceRule {
  constructor(@inject("Today") private readonly day: number) {}

  apply(price: number): number {
    return this.day > 5 ? price + 30 : price;
  }
}

@injectable()
export class LongRentalDiscount implements PriceRule {
  apply(price: number, days: number): number {
    return days >= 4 ? price / 2 : price;
  }
}

@injectable()
export class PriceCalculator {
  constructor(@injectAll("PriceRule") private readonly rules: PriceRule[]) {}

  priceOf(rate: number, days: number): number {
    return this.rules.reduce((price, rule) => rule.apply(price, days), rate * days);
  }
}
