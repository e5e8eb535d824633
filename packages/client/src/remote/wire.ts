// What the five routes take and give. Each is seen as decisions by id; a lone subscription has the id "".
import { type Data, type Decision, getKey, isArray, isObject, type Json, type Subscription } from "@geosapl/engine";
import { copyValue, isError, stringifyJson, takeSnapshot, type Verdict } from "@geosapl/engine";

export const LONE = "";

export interface Route {
  readonly name: string;
  readonly isStream: boolean;
  readonly isMulti: boolean;
  /** What an answer says of each id that it speaks of. Throws if that cannot be told. */
  read(answer: Json, ids: ReadonlySet<string>): [string, Data][];
}

const readLone: Route["read"] = (answer) => [[LONE, answer]];

const readAll: Route["read"] = (answer, ids) => {
  if (!isObject(answer)) throw new Error("it is not an object");
  return [...ids].map((id) => [id, getKey(answer, id)]);
};

const readEach: Route["read"] = (answer, ids) => {
  const { subscriptionId: id, decision } = isObject(answer) ? answer : {};
  // It may have been meant for any of them.
  if (typeof id !== "string" || !ids.has(id)) throw new Error("it names none of the subscriptions");
  return [[id, decision]];
};

export const ROUTES = {
  decideOnce: { name: "decide-once", isStream: false, isMulti: false, read: readLone },
  decide: { name: "decide", isStream: true, isMulti: false, read: readLone },
  decideEach: { name: "multi-decide", isStream: true, isMulti: true, read: readEach },
  decideAll: { name: "multi-decide-all", isStream: true, isMulti: true, read: readAll },
  decideAllOnce: { name: "multi-decide-all-once", isStream: false, isMulti: true, read: readAll },
} satisfies Record<string, Route>;

/** A request, written at once so that later changes of the caller's do not reach it. */
export interface Question {
  readonly route: Route;
  readonly ids: readonly string[];
  /** The ids in the body. The other subscriptions are faulty, and would get the whole request refused. */
  readonly sent: ReadonlySet<string>;
  readonly body: string;
}

export function writeQuestion(route: Route, given: unknown, onFault: (reason: string) => void): Question {
  if (route.isMulti && Object.prototype.toString.call(given) !== "[object Object]") {
    throw new TypeError("a multi-subscription is an object of subscriptions by id");
  }
  const all = Object.entries((route.isMulti ? given : { [LONE]: given }) as Record<string, Subscription>);
  const sound = new Map<string, Partial<Subscription>>();
  for (const [id, original] of all) {
    const { subscription, isJson } = takeSnapshot(original);
    const missing = (["subject", "action", "resource"] as const).find((part) => subscription[part] === undefined);
    if (!isJson) onFault(`a subscription is not JSON: ${faultOf(subscription)}`);
    else if (missing) onFault(`a subscription has no ${missing}`);
    else sound.set(id, subscription);
  }
  const body = stringifyJson(route.isMulti ? Object.fromEntries(sound) : sound.get(LONE));
  return { route, ids: all.map(([id]) => id), sent: new Set(sound.keys()), body };
}

function faultOf(subscription: Partial<Subscription>): string {
  const copy = copyValue(subscription);
  return isError(copy) ? copy.message : "it changed while it was read";
}

const VERDICTS: readonly unknown[] = ["PERMIT", "DENY", "SUSPEND", "NOT_APPLICABLE", "INDETERMINATE"];

/** Undefined for anything but a well-formed decision. Empty lists are left out, as the embedded PDP does. */
export function readDecision(value: Data): Decision | undefined {
  if (!isObject(value) || !VERDICTS.includes(value.decision)) return undefined;
  const decision: Decision = { decision: value.decision as Verdict };
  for (const name of ["obligations", "advice"] as const) {
    const list = value[name];
    if (list === undefined) continue;
    if (!isArray(list)) return undefined;
    if (list.length > 0) decision[name] = list as Json[];
  }
  if (value.resource !== undefined) decision.resource = value.resource;
  return decision;
}
