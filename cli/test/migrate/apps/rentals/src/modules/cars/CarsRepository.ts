import { inject, injectable } from "tsyringe";
import { Database } from "../../shared/Database";
import { Repository } from "../../shared/Repository";
import { Sequence } from "../../shared/Sequence";
import { TOKENS } from "../../shared/tokens";

export interface Car {
  id: number;
  plate: string;
  rate: number;
}

@injectable()
export class CarsRepository extends Repository<Car> {
  protected readonly name = "cars";

  constructor(db: Database, @inject(TOKENS.Ids) ids: Sequence) {
    super(db, ids);
  }
}
