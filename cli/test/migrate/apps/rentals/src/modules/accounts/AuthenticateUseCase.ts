import { inject, injectable } from "tsyringe";
import { AppError } from "../../shared/AppError";
import type { IHashProvider } from "../../shared/container/providers/HashProvider";
import type IUsersRepository from "./IUsersRepository";

@injectable()
export class AuthenticateUseCase {
  // The module has a member of this name too.
  private today?: number;

  constructor(
    @inject("UsersRepository") private users: IUsersRepository,
    @inject("HashProvider") private _hashProvider: IHashProvider,
  ) {}

  execute(email: string, password: string) {
    const user = this.users.findByEmail(email);
    if (user?.password !== this._hashProvider.hash(password)) throw new AppError(401, "Wrong password.");
    const isReused = this.today !== undefined;
    this.today = 0;
    return { token: user.id, isReused };
  }
}
