import { delay, inject, singleton } from "tsyringe";
import { RentalsService } from "../rentals/RentalsService";
import { CarsRepository } from "./CarsRepository";

@singleton()
export class CarsService {
  constructor(
    @inject("CarsRepository") private readonly cars: CarsRepository,
    @inject(delay(() => RentalsService)) private readonly rentals: Pick<RentalsService, "isRented">,
  ) {}

  add(plate: string, rate: number) {
    return this.cars.add({ plate, rate });
  }

  available() {
    return this.cars.all().filter(({ id }) => !this.rentals.isRented(id));
  }
}
