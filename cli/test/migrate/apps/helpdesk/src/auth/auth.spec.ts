import { Test } from "@nestjs/testing";
import { UsersService } from "../users/users.service.js";
import { AuthService } from "./auth.js";

export async function userWithFakeStore(name: string) {
  const module = await Test.createTestingModule({
    providers: [
      AuthService,
      // Every name is known.
      { provide: UsersService, useValue: { byName: (given: string) => ({ id: 7, name: given }) } },
    ],
  }).compile();
  return module.get(AuthService).userOf({ headers: { "x-user": name } });
}
