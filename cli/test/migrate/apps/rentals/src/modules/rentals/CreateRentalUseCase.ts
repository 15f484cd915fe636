import { inject, injectable } from "tsyringe";
import { AppError } from "../../shared/AppError";
import { RequestLog } from "../../shared/RequestLog";
import { TOKENS } from "../../shared/tokens";
import type { User } from "../accounts/IUsersRepository";
import { PriceCalculator } from "./pricing";
import { RentalsRepository } from "./RentalsRepository";
import { RentalsService } from "./RentalsService";

@injectable()
export class CreateRentalUseCase {
  constructor(
    @inject(TOKENS.CurrentUser) private readonly user: User,
    @inject("RentalsRepository") private readonly rentalsRepository: RentalsRepository,
    @inject("Today") private readonly today: number,
    private readonly rentalsService: RentalsService,
    private readonly prices: PriceCalculator,
    private readonly log: RequestLog,
  ) {}

  execute(plate: string, days: number) {
    const car = this.rentalsService.freeCar(plate);
    if (!car) throw new AppError(409, "This car is not available.");
    this.log.add(`${this.user.email} takes ${plate}`);
    const price = this.prices.priceOf(car.rate, days);
    return this.rentalsRepository.add({
      carId: car.id,
      userId: this.user.id,
      due: this.today + days,
      price,
      isOpen: true,
    });
  }
}
