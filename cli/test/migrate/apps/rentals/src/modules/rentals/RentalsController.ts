import { injectable } from "tsyringe";
import { RequestLog } from "../../shared/RequestLog";
import { CreateRentalUseCase } from "./CreateRentalUseCase";
import { ReturnRentalUseCase } from "./ReturnRentalUseCase";

export type RentalRequest = { plate: string; days: number } | { id: number };

@injectable()
export class RentalsController {
  constructor(
    private readonly createRental: CreateRentalUseCase,
    private readonly returnRental: ReturnRentalUseCase,
    private readonly log: RequestLog,
  ) {}

  handle(body: RentalRequest) {
    this.log.add("begun");
    return "id" in body
      ? this.returnRental.execute(body.id)
      : this.createRental.execute(body.plate, body.days);
  }
}
