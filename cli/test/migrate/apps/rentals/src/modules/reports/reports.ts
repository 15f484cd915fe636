import { inject, injectable, injectAll, registry } from "tsyringe";
import { CarsRepository } from "../cars/CarsRepository";
import { RentalsRepository } from "../rentals/RentalsRepository";

export interface Section {
  line(): string;
}

@injectable()
class FleetSection implements Section {
  constructor(@inject("Fleet") private readonly cars: CarsRepository) {}

  line(): string {
    return `${this.cars.all().length} cars`;
  }
}

@injectable()
class RevenueSection implements Section {
  constructor(@inject("RentalsRepository") private readonly rentals: RentalsRepository) {}

  line(): string {
    return `${this.rentals.all().reduce((sum, { price }) => sum + price, 0)} earned`;
  }
}

@injectable()
@registry([
  { token: "Section", useClass: FleetSection },
  // Money comes last.
  { token: "Section", useClass: RevenueSection },
])
export class Report {
  constructor(@injectAll("Section") private readonly sections: Section[]) {}

  print(): string[] {
    return this.sections.map((section) => section.line());
  }
}
