export class Sequence {
  constructor(private last: number) {}

  next(): number {
    return ++this.last;
  }
}
