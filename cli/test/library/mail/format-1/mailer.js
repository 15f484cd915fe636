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
let _computedKey, _computedKey1, _computedKey2, _computedKey3, _computedKey4, _computedKey5;
import * as di from "reactor-di/internal";
const Mailer$_config = di.slot("Mailer._config");
const Mailer$_sender = di.slot("Mailer._sender");
const Mailer$log = di.slot("Mailer.log");
const Mailer$metrics = di.slot("Mailer.metrics");
((_computedKey = _to_property_key(di.self)),
  (_computedKey1 = _to_property_key(di.owner)),
  (_computedKey2 = _to_property_key(di.build)));
export class Mailer {
  static [_computedKey] = di.define(this, {
    name: "Mailer",
    forwards: [["_config", "_"]],
    fields: [
      {
        name: "_config",
        slot: Mailer$_config,
      },
      {
        name: "_sender",
        slot: Mailer$_sender,
      },
      {
        name: "log",
        slot: Mailer$log,
        lookup: "logger",
      },
      {
        name: "metrics",
        slot: Mailer$metrics,
        optional: true,
      },
    ],
  });
  [_computedKey1] = di.adopt(this);
  [Mailer$_config] = undefined;
  [Mailer$_sender] = undefined;
  [Mailer$log] = undefined;
  [Mailer$metrics] = undefined;
  static [_computedKey2](owner, slot) {
    if (this[di.self] !== this) return;
    const self = new this();
    self[di.owner] = owner;
    return self;
  }
  get _config() {
    if (this[Mailer$_config] === undefined) {
      const store = (self, value) => (self[Mailer$_config] = value);
      for (let owner = this[di.owner]; owner; owner = owner[di.owner]) {
        if ("_config" in owner) return di.keep(this, Mailer$_config, owner._config, store);
        if ("config" in owner) return di.keep(this, Mailer$_config, owner.config, store);
      }
    }
    return this[Mailer$_config] ?? di.read(this, Mailer$_config);
  }
  set _config(value) {
    di.assign(this, Mailer$_config, value);
  }
  get _sender() {
    const base = this[Mailer$_config];
    if (!di.isObject(base)) return di.read(this, Mailer$_sender);
    if ("sender" in base)
      return this[Mailer$_sender] === undefined
        ? di.member(base, "sender", base.sender)
        : di.read(this, Mailer$_sender);
    return this[Mailer$_sender] ?? di.read(this, Mailer$_sender);
  }
  set _sender(value) {
    di.assign(this, Mailer$_sender, value);
  }
  get log() {
    if (this[Mailer$log] === undefined) {
      const store = (self, value) => (self[Mailer$log] = value);
      for (let owner = this[di.owner]; owner; owner = owner[di.owner]) {
        if ("logger" in owner) return di.keep(this, Mailer$log, owner.logger, store);
      }
    }
    return this[Mailer$log] ?? di.read(this, Mailer$log);
  }
  set log(value) {
    di.assign(this, Mailer$log, value);
  }
  get metrics() {
    if (this[Mailer$metrics] === undefined) {
      const store = (self, value) => (self[Mailer$metrics] = value);
      for (let owner = this[di.owner]; owner; owner = owner[di.owner]) {
        if ("metrics" in owner) return di.keep(this, Mailer$metrics, owner.metrics, store);
      }
    }
    return this[Mailer$metrics] ?? di.read(this, Mailer$metrics);
  }
  set metrics(value) {
    di.assign(this, Mailer$metrics, value);
  }
  sent = 0;
}
((_computedKey3 = _to_property_key(di.self)),
  (_computedKey4 = _to_property_key(di.owner)),
  (_computedKey5 = _to_property_key(di.build)));
export class Socket {
  port;
  tries;
  static [_computedKey3] = di.define(this, {
    name: "Socket",
    parameters: [
      {
        name: "port",
      },
    ],
  });
  [_computedKey4] = di.adopt(this);
  static [_computedKey5](owner, slot) {
    if (this[di.self] !== this || !di.descend()) return;
    try {
      let from;
      for (from = owner; from && !("port" in from);) from = from[di.owner];
      const argument1 = di.inject(owner, this, "port", from?.port);
      const self = new this(argument1);
      self[di.owner] = owner;
      di.ascend();
      return self;
    } catch (error) {
      throw di.unwind(error, slot);
    }
  }
  constructor(port = di.argument(new.target, "port"), tries = 3) {
    this.port = port;
    this.tries = tries;
  }
}
