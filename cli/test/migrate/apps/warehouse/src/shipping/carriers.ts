import { injectable } from "inversify";
import type { Carrier } from "../interfaces.js";

@injectable()
export class Post implements Carrier {
  readonly name = "post";

  cost(units: number): number {
    return units;
  }
}

@injectable()
export class Courier implements Carrier {
  readonly name = "courier";

  cost(units: number): number {
    return 10 + units;
  }
}
