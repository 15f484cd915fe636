export { Clock, Mail } from "./mail.js";
export { Mailer, Socket } from "./mailer.js";
