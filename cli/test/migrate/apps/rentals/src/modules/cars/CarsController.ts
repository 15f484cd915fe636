import { container } from "tsyringe";
import { CarsService } from "./CarsService";

export class CarsController {
  private readonly service = container.resolve(CarsService);

  create({ plate, rate }: { plate: string; rate: number }) {
    return this.service.add(plate, rate);
  }

  list() {
    return this.service.available().map(({ plate }) => plate);
  }
}
