import { inject, injectable } from "tsyringe";
import { Database } from "../../shared/Database";
import { Repository } from "../../shared/Repository";
import { Sequence } from "../../shared/Sequence";
import { TOKENS } from "../../shared/tokens";

export interface Rental {
  id: number;
  carId: number;
  userId: number;
  due: number;
  price: number;
  isOpen: boolean;
}

@injectable()
export class RentalsRepository extends Repository<Rental> {
  protected readonly name = "rentals";

  constructor(db: Database, @inject(TOKENS.Ids) ids: Sequence) {
    super(db, ids);
  }
}
