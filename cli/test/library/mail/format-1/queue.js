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
const Queue$broker = di.slot("Queue.broker");
((_computedKey = _to_property_key(di.self)),
  (_computedKey1 = _to_property_key(di.owner)),
  (_computedKey2 = _to_property_key(di.build)));
export class Queue {
  static [_computedKey] = di.define(this, {
    name: "Queue",
    fields: [
      {
        name: "broker",
        slot: Queue$broker,
      },
    ],
  });
  [_computedKey1] = di.adopt(this);
  [Queue$broker] = undefined;
  static [_computedKey2](owner, slot) {
    if (this[di.self] !== this) return;
    const self = new this();
    self[di.owner] = owner;
    return self;
  }
  get broker() {
    if (this[Queue$broker] === undefined) {
      const store = (self, value) => (self[Queue$broker] = value);
      for (let owner = this[di.owner]; owner; owner = owner[di.owner]) {
        if ("broker" in owner) return di.keep(this, Queue$broker, owner.broker, store);
      }
    }
    return this[Queue$broker] ?? di.read(this, Queue$broker);
  }
  set broker(value) {
    di.assign(this, Queue$broker, value);
  }
}
