import { Global, Module } from "@nestjs/common";
import { UsersModule } from "../users/users.module.js";
import { AuthService, CurrentUser } from "./auth.js";

@Global()
@Module({
  imports: [UsersModule],
  providers: [AuthService, CurrentUser],
  exports: [AuthService, CurrentUser],
})
export class AuthModule {}
