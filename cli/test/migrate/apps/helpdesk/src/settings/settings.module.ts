import { type DynamicModule, Inject, Injectable, Module } from "@nestjs/common";

export interface Settings {
  team: string;
  maxOpenTickets: number;
}

const SETTINGS = Symbol("SETTINGS");

@Injectable()
export class SettingsService {
  constructor(@Inject(SETTINGS) private readonly values: Settings) {}

  get<Key extends keyof Settings>(key: Key): Settings[Key] {
    return this.values[key];
  }
}

@Module({})
export class SettingsModule {
  static forRoot(settings: Settings): DynamicModule {
    return {
      module: SettingsModule,
      global: true,
      providers: [{ provide: SETTINGS, useValue: settings }, SettingsService],
      exports: [SettingsService],
    };
  }
}
