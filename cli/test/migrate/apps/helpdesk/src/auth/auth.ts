import { type CanActivate, type ExecutionContext, Inject, Injectable, Scope } from "@nestjs/common";
import { REQUEST } from "@nestjs/core";
import { UsersService } from "../users/users.service.js";

interface Request {
  headers: Record<string, string | undefined>;
}

@Injectable()
export class AuthService {
  constructor(private readonly users: UsersService) {}

  userOf({ headers }: Request) {
    return this.users.byName(headers["x-user"]);
  }
}

@Injectable()
export class SignedInGuard implements CanActivate {
  constructor(private readonly authService: AuthService) {}

  canActivate(context: ExecutionContext): boolean {
    return !!this.authService.userOf(context.switchToHttp().getRequest());
  }
}

@Injectable({ scope: Scope.REQUEST })
export class CurrentUser {
  constructor(
    @Inject(REQUEST) private readonly request: Request,
    private readonly auth: AuthService,
  ) {}

  get id(): number {
    return this.auth.userOf(this.request)!.id;
  }
}
