import { container, instanceCachingFactory, Lifecycle } from "tsyringe";
import "./providers";
import { type Config, loadConfig } from "../../config";
import type IUsersRepository from "../../modules/accounts/IUsersRepository";
import UsersRepository from "../../modules/accounts/UsersRepository";
import { CarsRepository } from "../../modules/cars/CarsRepository";
import { type PriceRule, LongRentalDiscount, SeasonSurcharge } from "../../modules/rentals/pricing";
import { RentalsRepository } from "../../modules/rentals/RentalsRepository";
import { Logger } from "../Logger";
import { Sequence } from "../Sequence";
import { TOKENS } from "../tokens";

container.register<Config>(TOKENS.Config, { useValue: loadConfig() });

// Every table draws from one sequence.
container.register(TOKENS.Ids, {
  useFactory: instanceCachingFactory((c) => {
    c.resolve(Logger).info("sequence made");
    return new Sequence(100);
  }),
});

// Repositories
container.registerSingleton<IUsersRepository>("UsersRepository", UsersRepository);
container.registerSingleton("CarsRepository", CarsRepository);
container.register("RentalsRepository", { useClass: RentalsRepository }, { lifecycle: Lifecycle.Singleton });
container.register("Fleet", { useToken: "CarsRepository" }); // the name that reports use

container
  .register<PriceRule>("PriceRule", SeasonSurcharge)
  .register<PriceRule>("PriceRule", LongRentalDiscount);
