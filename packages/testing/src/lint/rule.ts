import type { JsonObject } from "@geosapl/engine";
import type { Place } from "./fact.ts";
import type { Survey } from "./survey.ts";

export interface Hazard {
  readonly rule: string;
  readonly place: Place;
  readonly message: string;
  readonly hint: string;
  /** The default is a warning. */
  readonly severity?: "note";
  /** A credential that stands there, and that no output may show. */
  readonly credential?: string;
}

export interface Settings {
  readonly variables: JsonObject;
  readonly secrets: JsonObject;
}

export type Rule = (survey: Survey, settings: Settings) => Iterable<Hazard>;
