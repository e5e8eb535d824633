// A report that no policy hears, or that is rejected, may be meant. In a scenario that fails it is often the cause.
import type { JsonObject } from "@geosapl/engine";
import type { Sandbox } from "@geosapl/pdp/internal";
import { describeDevice, describeRejections } from "../replay/devices.ts";
import type { ScenarioNode } from "../syntax/tree.ts";
import { Stop } from "./stop.ts";

export function withDeviceNotes({ status, failure }: Stop, scenario: ScenarioNode, sandbox: Sandbox): Stop {
  const lines = [failure.because ?? [], describeUnread(scenario, failure.line, sandbox), describeRejections(sandbox)];
  return new Stop(status, { ...failure, ...(lines.flat().length > 0 && { because: lines.flat().join("\n") }) });
}

function describeUnread({ given, stages }: ScenarioNode, lastLine: number, { script }: Sandbox): string[] {
  const read = script.readings.all.map(({ device }) => device);
  const unread = [...given.reports, ...stages.flatMap(({ steps }) => steps)]
    .filter(({ line }) => line <= lastLine)
    .flatMap((step) => (step.kind === "report" ? [step.device] : []))
    .filter((sender) => !read.some((device) => script.reaches(sender, device)));
  if (read.length === 0 || unread.length === 0) return [];
  const list = (devices: JsonObject[]): string => [...new Set(devices.map(describeDevice))].join(", ");
  return [`the policies read ${list(read)}, but never ${list(unread)}`];
}
