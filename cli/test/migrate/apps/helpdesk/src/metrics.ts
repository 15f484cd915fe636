import {
  type CallHandler,
  Controller,
  type ExecutionContext,
  Get,
  Injectable,
  type NestInterceptor,
} from "@nestjs/common";
import { SettingsService } from "./settings/settings.module.js";

@Injectable()
export class MetricsService {
  requests = 0;

  constructor(private readonly settingsService: SettingsService) {}

  summary() {
    return { team: this.settingsService.get("team"), requests: this.requests };
  }
}

@Injectable()
export class CountingInterceptor implements NestInterceptor {
  constructor(private readonly metrics: MetricsService) {}

  intercept(_context: ExecutionContext, next: CallHandler) {
    this.metrics.requests++;
    return next.handle();
  }
}

@Controller("metrics")
export class MetricsController {
  constructor(private readonly metrics: MetricsService) {}

  @Get()
  summary() {
    return this.metrics.summary();
  }
}
