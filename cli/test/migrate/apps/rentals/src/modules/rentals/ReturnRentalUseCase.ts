import { inject, injectable } from "tsyringe";
import type { Config } from "../../config";
import { AppError } from "../../shared/AppError";
import type { IDateProvider } from "../../shared/container/providers/DateProvider";
import { RequestLog } from "../../shared/RequestLog";
import { TOKENS } from "../../shared/tokens";
import { RentalsRepository } from "./RentalsRepository";

@injectable()
export class ReturnRentalUseCase {
  constructor(
    @inject("RentalsRepository") private readonly rentals: RentalsRepository,
    @inject("DateProvider") private readonly dateProvider: IDateProvider,
    @inject(TOKENS.Config) private readonly config: Config,
    private readonly requestLog: RequestLog,
  ) {}

  execute(id: number) {
    const rental = this.rentals.find(id);
    if (!rental?.isOpen) throw new AppError(404, "There is no such rental.");
    rental.isOpen = false;
    const fine = Math.max(0, this.dateProvider.today() - rental.due) * this.config.dailyFine;
    this.requestLog.add(`fine of ${fine}`);
    return { total: rental.price + fine };
  }
}
