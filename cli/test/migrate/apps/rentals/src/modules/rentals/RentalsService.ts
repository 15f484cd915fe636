import { delay, inject, singleton } from "tsyringe";
import { CarsService } from "../cars/CarsService";
import { RentalsRepository } from "./RentalsRepository";

@singleton()
export class RentalsService {
  constructor(
    @inject(delay(() => CarsService)) private readonly carsService: Pick<CarsService, "available">,
    @inject("RentalsRepository") private readonly repository: RentalsRepository,
  ) {}

  isRented(carId: number): boolean {
    return this.repository.all().some((rental) => rental.isOpen && rental.carId === carId);
  }

  freeCar(plate: string) {
    return this.carsService.available().find((car) => car.plate === plate);
  }
}
