import { type NextRequest, NextResponse } from "next/server";
import { cached, create, module } from "reactor-di";
import { requestScope } from "reactor-di/fetch";
import { App } from "../../../src/app";

interface Session {
  readonly user: string;
  isOpen: boolean;
}

const closed: string[] = [];
let resume = (): void => {};

function close(session: Session): void {
  session.isOpen = false;
  closed.push(session.user);
}

@module
class Visit {
  declare user: string;

  @cached({ dispose: close })
  get session(): Session {
    return { user: this.user, isOpen: true };
  }
}

const scoped = requestScope(create(App), Visit, {
  values: (request: NextRequest) => ({ user: request.nextUrl.searchParams.get("user") ?? "guest" }),
});

export const GET = scoped(async ({ session }, _request, { params }: RouteContext<"/scoped/[kind]">) => {
  const state = (): string => `${session.user} is ${session.isOpen ? "open" : "closed"};`;
  if ((await params).kind === "plain") {
    const response = new NextResponse(state());
    response.cookies.set("user", session.user);
    return response;
  }
  // Its second half waits for a POST.
  const body = new ReadableStream<string>({
    start: (controller) => controller.enqueue(state()),
    async pull(controller) {
      await new Promise<void>((resolve) => (resume = resolve));
      controller.enqueue(state());
      controller.close();
    },
  });
  return new Response(body.pipeThrough(new TextEncoderStream()));
});

/** Lets a streamed body go on, or gives the users whose sessions were closed once no scope is open. */
export async function POST(_request: Request, { params }: RouteContext<"/scoped/[kind]">): Promise<Response> {
  if ((await params).kind === "resume") resume();
  else await scoped.drain();
  return Response.json(closed);
}
