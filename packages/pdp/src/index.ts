export { defineAttribute, defineFunction, defineLibrary, param } from "@geosapl/engine";
export { formatExplanation, isError, parseJson, stringifyJson, VirtualClock } from "@geosapl/engine";
export type { AttributeContext, AttributeDefinition, AttributeOptions, WatchContext } from "@geosapl/engine";
export type { AttributeTrace, ConditionTrace, Explanation, PolicyTrace } from "@geosapl/engine";
export type { Cancel, Clock, Logger } from "@geosapl/engine";
export type { Data, ErrorValue, Json, JsonArray, JsonObject, Value } from "@geosapl/engine";
export type { DecideOptions, Decider, Decision, DecisionStream, IdentifiedDecision } from "@geosapl/engine";
export type { FunctionDefinition, LazyLibrary, Library, Moment, Parameter, SettingProblem } from "@geosapl/engine";
export type { MultiSubscription, Subscription, Verdict } from "@geosapl/engine";
export { type Diagnostic, type DiagnosticCode, formatDiagnostic, PolicyError } from "@geosapl/language";
export { definePositionSource } from "@geosapl/location";
export type { DeviceFix, DeviceReport, DeviceTotals, ReportOutcome } from "@geosapl/location";
export type {
  CatchUp,
  PayloadDetails,
  PositionContext,
  PositionListener,
  PositionRoute,
  PositionSource,
} from "@geosapl/location";
export type { BundleOptions } from "./bundle/options.ts";
export { createPdp, type Pdp, type PdpOptions } from "./create-pdp.ts";
export { evaluate, type EvaluateOptions } from "./evaluate.ts";
export type { PdpStatus } from "./keeper.ts";
export type { PdpConfig } from "./loading/config.ts";
