import "reflect-metadata";
import "./shared/container";
import { container } from "tsyringe";
import { AccountsController } from "./modules/accounts/AccountsController";
import type IUsersRepository from "./modules/accounts/IUsersRepository";
import { CarsController } from "./modules/cars/CarsController";
import { type RentalRequest, RentalsController } from "./modules/rentals/RentalsController";
import { Report } from "./modules/reports/reports";
import { AppError } from "./shared/AppError";
import type { IDateProvider } from "./shared/container/providers/DateProvider";
import { TOKENS } from "./shared/tokens";

export { journal } from "./shared/journal";

let requests = 0;

async function rent(body: RentalRequest, token: number) {
  const user = container.resolve<IUsersRepository>("UsersRepository").find(token);
  if (!user) throw new AppError(401, "Sign in first.");

  const requestContainer = container.createChildContainer();
  requestContainer.register(TOKENS.RequestId, { useValue: `request ${++requests}` });
  requestContainer.registerInstance(TOKENS.CurrentUser, user);
  try {
    return requestContainer.resolve(RentalsController).handle(body);
  } finally {
    await requestContainer.dispose();
  }
}

const routes: Record<string, (body: never, token: number) => unknown> = {
  "POST /users": (body) => new AccountsController().create(body),
  "POST /sessions": (body) => new AccountsController().signIn(body),
  "POST /cars": (body) => new CarsController().create(body),
  "GET /cars": () => new CarsController().list(),
  "POST /rentals": rent,
  "GET /report": () => container.resolve(Report).print(),
  "POST /clock": (days: number) => container.resolve<IDateProvider>("DateProvider").advance(days),
};

export async function handle(route: string, body?: unknown, token = 0) {
  try {
    return await routes[route]!(body as never, token);
  } catch (error) {
    if (error instanceof AppError) return { status: error.status };
    throw error;
  }
}

export async function stop(): Promise<void> {
  await container.dispose();
}
