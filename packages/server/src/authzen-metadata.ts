// The metadata of the OpenID AuthZEN Authorization API 1.0. That it names no search endpoint says that there is none.
import type { IncomingMessage } from "node:http";
import { Refusal } from "./respond.ts";

export const EVALUATION_PATH = "/access/v1/evaluation";
export const EVALUATIONS_PATH = "/access/v1/evaluations";
export const METADATA_PATH = "/.well-known/authzen-configuration";

const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i;

export function metadataOf(request: IncomingMessage, publicUrl: string | undefined): object {
  const base = publicUrl?.replace(/\/$/, "") ?? askedUrl(request);
  return {
    policy_decision_point: base,
    access_evaluation_endpoint: base + EVALUATION_PATH,
    access_evaluations_endpoint: base + EVALUATIONS_PATH,
  };
}

/** A client compares the identifier with the URL that it asked. Express leaves the path of a mount in `baseUrl`. */
function askedUrl({ headers: { host = "" }, socket, baseUrl = "" }: IncomingMessage & { baseUrl?: string }): string {
  if (!HOST.test(host)) throw new Refusal(400, "the Host header names no host");
  return `${"encrypted" in socket ? "https" : "http"}://${host}${baseUrl}`;
}
