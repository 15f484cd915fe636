import { container } from "tsyringe";
import { FixedDateProvider, type IDateProvider } from "./DateProvider";
import { type IHashProvider, HexHashProvider } from "./HashProvider";
import { type IMailProvider, OutboxMailProvider } from "./MailProvider";

container.registerSingleton<IDateProvider>("DateProvider", FixedDateProvider);
container.register<IHashProvider>("HashProvider", { useClass: HexHashProvider });

// The outbox is opened at once, so that a wrong setting shows at start-up.
container.registerInstance<IMailProvider>("MailProvider", container.resolve(OutboxMailProvider));

container.register("Today", { useFactory: (c) => c.resolve<IDateProvider>("DateProvider").today() });
