import * as nest from "@nestjs/common";
import { ReactorDiError } from "../../../runtime/index.js";
import type { MountOptions } from "./options.js";
import { checkClass, type Class, isModule } from "./runtime.js";

const LISTS = ["imports", "providers", "controllers", "exports"] as const;
const OPTIONS = ["takes", "offers", "request", ...LISTS, "global"];

/** Nest has no version at run time, and a bundle has no `package.json`, so this looks for a class that 11 added. */
export function checkNestVersion(): void {
  if ("IntrinsicException" in nest) return;
  throw invalid("reactor-di/nest needs NestJS 11 or later. Upgrade @nestjs/common and @nestjs/core.");
}

export function checkArguments(Module: Class, options: MountOptions): void {
  checkModule("mount", Module);
  const call = `mount(${Module.name})`;
  checkKeys(`The options of ${call}`, options, OPTIONS);
  for (const list of LISTS) {
    if (!Array.isArray(options[list] ?? [])) throw invalid(`The option ${list} of ${call} must be an array.`);
  }
  const { takes = {}, offers = {}, providers = [], request } = options;
  checkKeys(`The takes of ${call}`, takes);
  checkKeys(`The offers of ${call}`, offers);

  const holders = new Map<unknown, string>();
  for (const [index, provider] of providers.entries()) {
    const token = isRecord(provider) ? provider.provide : provider;
    checkToken(`providers[${index}] of ${call}`, token);
    holders.set(token, `providers[${index}]`);
  }
  for (const [name, take] of Object.entries(takes)) {
    if (isRecord(take)) checkKeys(`The options of takes.${name} in ${call}`, take, ["token", "optional"]);
    const token = isRecord(take) ? take.token : take;
    checkToken(`takes.${name} of ${call}`, token);
    holders.set(token, `takes.${name}`);
  }
  for (const [path, tokens] of Object.entries(offers)) {
    for (const token of Array.isArray(tokens) && tokens.length > 0 ? tokens : [tokens]) {
      checkToken(`offers.${path} of ${call}`, token);
      if (holders.has(token)) {
        throw invalid(
          `${holders.get(token)} and offers.${path} of ${call} have the same token, so one would hide the other. Remove one, or give it another token.`,
        );
      }
      holders.set(token, `offers.${path}`);
    }
  }

  if (request === undefined) return;
  checkKeys(`The request options of ${call}`, request, ["scope", "values", "onError"]);
  checkModule(`request.scope of ${call}`, request.scope);
  for (const key of ["values", "onError"] as const) {
    if (request[key] !== undefined && typeof request[key] !== "function")
      throw invalid(`request.${key} of ${call} must be a function.`);
  }
}

function checkModule(place: string, type: Class): void {
  checkClass(place, type);
  if (!isModule(type))
    throw invalid(`${place} needs a module, and ${type.name} is none. Put reactor-di's @module on it.`);
}

function checkKeys(subject: string, value: unknown, allowed?: readonly string[]): void {
  if (!isRecord(value)) throw invalid(`${subject} must be an object, as in { name: value }.`);
  const unknown = allowed && Object.keys(value).find((key) => !allowed.includes(key));
  if (unknown) throw invalid(`${subject} have no key "${unknown}". They are: ${allowed.join(", ")}.`);
}

function checkToken(place: string, token: unknown): void {
  if (token && ["string", "symbol", "function"].includes(typeof token)) return;
  const hint = token === undefined ? " It is undefined, as it would be if two files import each other." : "";
  throw invalid(`${place} needs a token: a class, a string or a symbol.${hint}`);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function invalid(message: string): ReactorDiError {
  return new ReactorDiError("INVALID_ARGUMENT", message);
}
