export interface IDateProvider {
  today(): number;
  advance(days: number): void;
}

export class FixedDateProvider implements IDateProvider {
  private day = 1;

  today(): number {
    return this.day;
  }

  advance(days: number): void {
    this.day += days;
  }
}
