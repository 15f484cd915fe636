import { expect } from "chai";
import { expectMigrated, migrate, projectOf, sourcesIn } from "./projects.js";

const BOOT = `import { NestFactory } from "@nestjs/core";
import { AppModule } from "./app.js";
const app = await NestFactory.createApplicationContext(AppModule, { logger: ["error"], abortOnError: false });
`;

describe("migrate, from NestJS", () => {
  it("runs the hooks of a global module and of an imported one before those of their consumers", async () => {
    await expectMigrated(
      {
        "app.ts": `import { Global, Injectable, Module } from "@nestjs/common";
class Hooks {
  async onModuleInit() { await new Promise(setImmediate); console.log("start", this.constructor.name); }
  onModuleDestroy() { console.log("stop", this.constructor.name); }
}
@Injectable()
class Db extends Hooks {}
@Injectable()
class Users extends Hooks { constructor(readonly db: Db) { super(); } }
@Injectable()
class Orders extends Hooks { constructor(readonly users: Users) { super(); } }

@Global()
@Module({ providers: [Db], exports: [Db] })
class DbModule {}
@Module({ providers: [Users], exports: [Users] })
class UsersModule {}
@Module({ imports: [UsersModule], providers: [Orders] })
class OrdersModule {}
@Module({ imports: [OrdersModule, UsersModule, DbModule] })
export class AppModule {}
`,
        "main.ts": `${BOOT}await app.close();\n`,
      },
      ["start Db", "start Users", "start Orders", "stop Orders", "stop Users", "stop Db"],
    );
  });

  it("takes what stays in the same module, and waits for asynchronous factories", async () => {
    const after = await expectMigrated(
      {
        "app.ts": `import { Inject, Injectable, Module, Optional } from "@nestjs/common";
const clockProvider = { provide: "CLOCK", useValue: 7 };
const connect = async () => ["users"];
const settings = { KEY: "settings" as string, retries: 2 };
class Lock { [Symbol.dispose]() { console.log("released"); } }

@Injectable()
export class Report {
  constructor(
    @Inject("CLOCK") readonly clock: number,
    @Inject("COUNT") readonly count: number,
    @Optional() @Inject("TITLE") readonly title: string,
    @Inject(settings.KEY) readonly options: { retries: number },
    readonly lock: Lock,
  ) {}
}

@Module({
  providers: [
    clockProvider, // stays
    { provide: "DB", useFactory: connect },
    { provide: "COUNT", useFactory(db: string[], _clock: number, extra?: number) { return db.length + (extra ?? 0); }, inject: ["DB", "CLOCK", { token: "EXTRA", optional: true }] },
    { provide: settings.KEY, useValue: settings },
    Lock,
    Report, // the only consumer
  ],
})
export class AppModule {}
`,
        "main.ts": `import { Report } from "./app.js";
${BOOT}const { clock, count, title, options } = app.get(Report);
console.log(clock, count, title, options.retries, app.get("DB"));
await app.close();
`,
      },
      ["7 1 undefined 2 [ 'users' ]"],
    );
    expect(after["app.ts"])
      .to.include("imports: [forwardRef(() => AppModule)]")
      .and.include("declare report: Report; // the only consumer");
  });

  it("keeps apart the instances of a token that several modules provide", async () => {
    const after = await expectMigrated(
      {
        "app.ts": `import { Controller, Inject, Injectable, Module } from "@nestjs/common";
@Injectable()
export class Cache {}
@Injectable()
export class Users { constructor(readonly cache: Cache) {} }
@Injectable()
export class Orders { constructor(readonly cache: Cache, readonly users: Users) {} }
@Controller()
export class OrdersController { constructor(@Inject("NAME") readonly name: string) {} }

@Module({
  providers: [
    Cache,
    Users,
    { provide: "NAME", useValue: "users" }, // stays
  ],
  exports: [Users],
})
class UsersModule {}

@Module({
  imports: [UsersModule],
  controllers: [OrdersController],
  providers: [
    { provide: "NAME", useValue: "orders" }, // stays
    Cache,
    Orders,
  ],
})
export class AppModule {}
`,
        "main.ts": `import { Orders, OrdersController } from "./app.js";
${BOOT}const orders = app.get(Orders);
console.log(orders.cache === orders.users.cache, app.get(OrdersController).name);
`,
      },
      ["false orders"],
    );
    expect(after["app.ts"]).to.not.include("@Injectable");
  });

  it("mounts the components of a testing module beside its fakes", async () => {
    await expectMigrated(
      {
        "app.ts": `import { Controller, Injectable, Module } from "@nestjs/common";
@Injectable()
export class Mailer { send() { return "real"; } }
@Injectable()
export class SignUp { constructor(readonly mailer: Mailer) {} }
@Controller()
export class SignUpController { constructor(readonly signUp: SignUp) {} }
@Module({ controllers: [SignUpController], providers: [Mailer, SignUp] })
export class AppModule {}
`,
        "main.ts": `import { Inject, Injectable } from "@nestjs/common";
import { Test } from "@nestjs/testing";
import { Mailer, SignUp, SignUpController } from "./app.js";
@Injectable()
class FakeMailer { constructor(@Inject("WORD") readonly word: string) {} send() { return this.word; } }
const faked = await Test.createTestingModule({
  controllers: [SignUpController],
  providers: [SignUp, { provide: Mailer, useClass: FakeMailer }, { provide: "WORD", useValue: "fake" }],
}).compile();
const overridden = await Test.createTestingModule({ providers: [SignUp, Mailer] })
  .overrideProvider(Mailer)
  .useValue({ send: () => "overridden" })
  .compile();
console.log(faked.get(SignUpController).signUp.mailer.send(), overridden.get(SignUp).mailer.send());
`,
      },
      ["fake overridden"],
    );
  });

  it("takes the token that one of Nest's own decorators hides", async () => {
    const folder = projectOf({
      "app.ts": `import { Injectable, Module } from "@nestjs/common";
import { ConfigModule } from "@nestjs/config";
import { InjectRepository, TypeOrmModule } from "@nestjs/typeorm";
import type { Repository } from "typeorm";
class User {}
@Injectable()
class Users { constructor(@InjectRepository(User) readonly rows: Repository<User>) {} }
@Module({ imports: [TypeOrmModule.forFeature([User]), TypeOrmModule.forRoot(), ConfigModule.forRoot()], providers: [Users] })
export class AppModule {}
`,
    });
    await migrate(folder, "--write");
    expect(sourcesIn(folder)["app.ts"])
      .to.include('import { TypeOrmModule, getRepositoryToken } from "@nestjs/typeorm";')
      .and.include('constructor(readonly rows: Lookup<Repository<User>, "userRepository">)')
      .and.include("const typeOrmModule = TypeOrmModule.forFeature([User]);")
      .and.include("imports: [typeOrmModule],\n  takes: { userRepository: getRepositoryToken(User) },")
      .and.include("imports: [typeOrmModule, TypeOrmModule.forRoot(), ConfigModule.forRoot(), appServices]");
  });

  it("edits lists of every shape", async () => {
    const after = await expectMigrated(
      {
        "app.ts": `import { forwardRef, Inject, Injectable, Module, Scope } from "@nestjs/common";
class Plain { value = 1; }
@Injectable({ scope: Scope.REQUEST })
class Visit {}
@Injectable()
class Ping { constructor(@Inject(forwardRef(() => Pong)) readonly pong: { name: string }) {} }
@Injectable()
export class Pong { name = "pong"; constructor(readonly ping: Ping, readonly plain: Plain) {} }
@Injectable()
class Last {}

@Module({ imports: [], controllers: [], providers: [Plain], exports: [Plain] })
export default class PlainModule {}

const isLive = true;
@Module({
  exports: [Pong],
  imports: [...(isLive ? [PlainModule] : [])],
  providers: [
    // These two form a cycle.
    Ping, Pong,
    Visit, // stays
    /* unused */ Last // for now
  ]
})
export class AppModule {}
`,
        "main.ts": `import { Pong } from "./app.js";
${BOOT}console.log(app.get(Pong).ping.pong.name, app.get(Pong).plain.value);
`,
      },
      ["pong 1"],
    );
    for (const comment of ["// These two form a cycle.", "/* unused */", "// for now"])
      expect(after["app.ts"].split(comment)).to.have.lengthOf(2);
  });

  it("leaves a provider whose dependency could not be imported before its module", async () => {
    await expectMigrated(
      {
        "users/index.ts": `export * from "./service.js";\nexport * from "./module.js";\n`,
        "users/service.ts": `import { forwardRef, Inject, Injectable } from "@nestjs/common";
import { Auth } from "../auth.js";
@Injectable()
export class Users { constructor(@Inject(forwardRef(() => Auth)) readonly auth: object) {} } // stays
`,
        "users/module.ts": `import { Global, Module } from "@nestjs/common";
import { Users } from "./service.js";
@Global()
@Module({ providers: [Users], exports: [Users] })
export class UsersModule {}
`,
        "auth.ts": `import { Injectable } from "@nestjs/common";
import { Users } from "./users/index.js";
@Injectable()
export class Auth { names = () => Users.name; }
`,
        "app.ts": `import { Global, Module } from "@nestjs/common";
import { Auth } from "./auth.js";
import { UsersModule } from "./users/index.js";
@Global()
@Module({ imports: [UsersModule], providers: [Auth], exports: [Auth] })
export class AppModule {}
`,
        "main.ts": `import { Auth } from "./auth.js";
import { Users } from "./users/index.js";
${BOOT}console.log(app.get(Users).auth === app.get(Auth));
`,
      },
      ["true"],
    );
  });

  it("leaves what the framework builds, looks up or makes for each request", async () => {
    await expectMigrated(
      {
        "app.ts": `import { Catch, Controller, type DynamicModule, Inject, Injectable, Module, Scope, UseGuards } from "@nestjs/common";
import { ModuleRef } from "@nestjs/core";
@Injectable()
export class Log {}
@Injectable()
export class Guard { constructor(readonly log: Log) {} canActivate() { return true; } }
@Catch()
export class Filter { constructor(readonly log: Log) {} }
@Injectable({ scope: Scope.REQUEST })
export class Visit {}
@Injectable()
export class Cart { constructor(readonly visit: Visit) {} }
@Controller()
@UseGuards(Guard) // stays
class Home {}

@Injectable()
class Plugin { name = "plugin"; }
@Injectable()
export class Plugins {
  constructor(private readonly ref: ModuleRef) {} // stays
  first() { return this.ref.get(Plugin).name; }
}
@Module({ providers: [Plugin, Plugins] })
class PluginsModule {}

@Injectable()
export class Mailer { constructor(@Inject("HOST") readonly host: string) {} }
@Module({ providers: [Mailer] })
class MailModule { // stays
  static forRoot(host: string): DynamicModule { return { module: MailModule, providers: [{ provide: "HOST", useValue: host }] }; }
}

@Module({
  imports: [PluginsModule, MailModule.forRoot("smtp")],
  controllers: [Home],
  providers: [
    Log,
    Guard, // stays
    Filter, // stays
    Visit, // stays
    Cart, // stays
  ],
})
export class AppModule {}
`,
        "main.ts": `import { Cart, Filter, Guard, Log, Mailer, Plugins } from "./app.js";
${BOOT}console.log(app.get(Guard).log === app.get(Log), app.get(Filter).log === app.get(Log), app.get(Plugins).first(), app.get(Mailer).host);
console.log((await app.resolve(Cart)).visit === (await app.resolve(Cart)).visit);
`,
      },
      ["true true plugin smtp", "false"],
    );
  });
});
