import { Mail } from "mail";
import { module } from "reactor-di";

@module
class App {
  declare mail: Mail;
  config = { sender: "shop" };
}

console.log(new App().mail.mailer.send());
