// A prefix says which fields are forwarded from which dependency. The empty prefix matches every field.
import { CachingStrategy, lawOfDemeter, module } from "reactor-di";

class DatabaseConfig {
  host = "db.internal";
}

class CacheConfig {
  host = "cache.internal";
  seconds = 60;
}

@lawOfDemeter("cache", { prefix: "" })
@lawOfDemeter("cache", { prefix: "cache_" })
@lawOfDemeter("database", { prefix: "db_" })
class Status {
  declare private database: DatabaseConfig;
  declare private cache: CacheConfig;
  declare db_host: string;
  declare cache_host: string;
  declare seconds: number;
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class App {
  declare database: DatabaseConfig;
  declare cache: CacheConfig;
  declare status: Status;
}

const { status } = new App();
console.log(status.db_host, status.cache_host, status.seconds); // => db.internal cache.internal 60
