import { inject, injectable } from "tsyringe";
import { AppError } from "../../shared/AppError";
import type { IHashProvider } from "../../shared/container/providers/HashProvider";
import type { IMailProvider } from "../../shared/container/providers/MailProvider";
import { TOKENS } from "../../shared/tokens";
import type IUsersRepository from "./IUsersRepository";

interface Metrics {
  count(name: string): void;
}

@injectable()
export class CreateUserUseCase {
  constructor(
    @inject("UsersRepository")
    private usersRepository: IUsersRepository,

    @inject("HashProvider")
    private hashProvider: IHashProvider,

    @inject("MailProvider")
    private mail: IMailProvider,

    @inject(TOKENS.Metrics, { isOptional: true })
    private metrics?: Metrics,
  ) {}

  execute(email: string, password: string) {
    if (this.usersRepository.findByEmail(email)) throw new AppError(409, "This address is taken.");
    const { id } = this.usersRepository.add({ email, password: this.hashProvider.hash(password) });
    this.mail.send(email, "Welcome");
    this.metrics?.count("users");
    return { id, isCounted: !!this.metrics };
  }
}
