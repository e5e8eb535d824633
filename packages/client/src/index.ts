export { parseJson, stringifyJson } from "@geosapl/engine";
export type { Cancel, Json, Logger, MultiSubscription, Subscription, Verdict } from "@geosapl/engine";
export type { DecideOptions, Decider, Decision, DecisionStream, IdentifiedDecision } from "@geosapl/engine";
export type { Explanation } from "@geosapl/engine";
export type { RemotePdpOptions, RemoteTlsOptions } from "./remote/options.ts";
export { createRemotePdp } from "./remote/remote-pdp.ts";
export * from "./enforcement/index.ts";
