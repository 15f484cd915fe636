function _to_primitive(input, hint) {
  if (_type_of(input) !== "object" || input === null) return input;
  var prim = input[Symbol.toPrimitive];
  if (prim !== undefined) {
    var res = prim.call(input, hint || "default");
    if (_type_of(res) !== "object") return res;
    throw new TypeError("@@toPrimitive must return a primitive value.");
  }
  return (hint === "string" ? String : Number)(input);
}
function _to_property_key(arg) {
  var key = _to_primitive(arg, "string");
  return _type_of(key) === "symbol" ? key : String(key);
}
function _type_of(obj) {
  "@swc/helpers - typeof";
  return obj && typeof Symbol !== "undefined" && obj.constructor === Symbol ? "symbol" : typeof obj;
}
let _computedKey, _computedKey1, _computedKey2;
import * as di from "reactor-di/internal";
import * as mailerExports from "./mailer.js";
import * as queueExports from "./queue.js";
export class Clock {
  now = 0;
}
const Mail$mailer = di.slot("Mail.mailer");
const Mail$clock = di.slot("Mail.clock");
const Mail$queue = di.slot("Mail.queue");
const Mail$logger = di.slot("Mail.logger");
const Mail$logger$body = di.slot("Mail.logger");
((_computedKey = _to_property_key(di.self)),
  (_computedKey1 = _to_property_key(di.owner)),
  (_computedKey2 = _to_property_key(di.build)));
export class Mail {
  static [_computedKey] = di.define(this, {
    name: "Mail",
    strategy: "not_thread_safe",
    fields: [
      {
        name: "mailer",
        slot: Mail$mailer,
        builds: () => mailerExports.Mailer,
      },
      {
        name: "clock",
        slot: Mail$clock,
        builds: () => Clock,
      },
      {
        name: "queue",
        slot: Mail$queue,
        builds: () => queueExports.Queue,
      },
      {
        name: "logger",
        slot: Mail$logger,
        factory: di.factory(Mail$logger$body),
      },
    ],
  });
  [_computedKey1] = di.adopt(this);
  [Mail$mailer] = undefined;
  [Mail$clock] = undefined;
  [Mail$queue] = undefined;
  [Mail$logger] = undefined;
  static [_computedKey2](owner, slot) {
    if (this[di.self] !== this) return;
    const self = new this();
    self[di.owner] = owner;
    return self;
  }
  get mailer() {
    if (this[Mail$mailer] === undefined) {
      const value =
        mailerExports.Mailer?.[di.build]?.(this, Mail$mailer) ??
        di.construct(this, Mail$mailer, mailerExports.Mailer);
      try {
        return (this[Mail$mailer] = value);
      } catch {
        return di.hold(this, Mail$mailer, value);
      }
    }
    return this[Mail$mailer] ?? di.read(this, Mail$mailer);
  }
  set mailer(value) {
    di.assign(this, Mail$mailer, value);
  }
  get clock() {
    if (this[Mail$clock] === undefined) {
      const value = new Clock();
      try {
        return (this[Mail$clock] = value);
      } catch {
        return di.hold(this, Mail$clock, value);
      }
    }
    return this[Mail$clock] ?? di.read(this, Mail$clock);
  }
  set clock(value) {
    di.assign(this, Mail$clock, value);
  }
  get queue() {
    if (this[Mail$queue] === undefined) {
      const value =
        queueExports.Queue?.[di.build]?.(this, Mail$queue) ??
        di.construct(this, Mail$queue, queueExports.Queue);
      try {
        return (this[Mail$queue] = value);
      } catch {
        return di.hold(this, Mail$queue, value);
      }
    }
    return this[Mail$queue] ?? di.read(this, Mail$queue);
  }
  set queue(value) {
    di.assign(this, Mail$queue, value);
  }
  get logger() {
    return this[Mail$logger] ?? di.read(this, Mail$logger);
  }
  set logger(value) {
    di.assign(this, Mail$logger, value);
  }
  [Mail$logger$body]() {
    return {};
  }
}
