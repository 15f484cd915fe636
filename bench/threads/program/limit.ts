// Shares as many small objects as the argument says. Prints the outcome, and the peak memory of the process.
import { cached, CachingStrategy, module, ReactorDiError } from "reactor-di";
import { attach, share } from "reactor-di/threads";

@module(CachingStrategy.THREAD_SAFE)
class App {
  @cached get rows(): object[] {
    return Array.from({ length: Number(process.argv[2]) }, (_, i) => ({ i, s: "x" + i }));
  }
}

function outcome(): string {
  const app = new App();
  const handle = share(app);
  try {
    return app.rows.length === attach(App, handle).rows.length ? "shared" : "a wrong copy";
  } catch (error) {
    if (error instanceof ReactorDiError) return error.code;
    throw error;
  }
}

console.log(JSON.stringify({ outcome: outcome(), peak: (process.resourceUsage().maxRSS * 1024) / 1e6 }));
