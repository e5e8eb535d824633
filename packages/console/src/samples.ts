import { type AttributeRead, equals, isError, type JsonObject, type StandIns, stringifyJson } from "@geosapl/engine";
import { maskCredentials } from "@geosapl/language";
import { type Findings, NO_NETWORK_CODE } from "@geosapl/pdp/internal";
import { type AttributeMock, Mocks, parseTests, readSource, type ScenarioNode } from "@geosapl/testing/internal";
import { LIMITS } from "./limits.ts";
import { type Place, placeIn } from "./positions.ts";
import type { FolderNotice } from "./protocol.ts";
import { findTestFiles } from "./test-files.ts";

const SKELETON = { subject: "someone", action: "open", resource: "door" };
const LONGEST_LINE = 120;
const NETWORKED = /^(mqtt|traccar|http)\./;

/** What a folder's tests tell about how its policies are used. */
export interface Samples {
  readonly examples: FolderNotice["examples"];
  /** Where the tests put their devices at first. One from a mocked attribute names no device. */
  readonly places: readonly (Place & { readonly device?: JsonObject })[];
  /** Their values for what comes from the network and is no position, such as a geofence in Traccar. */
  readonly mocks: readonly AttributeMock[];
  readonly scenario: ScenarioNode | undefined;
}

/** A test file that cannot be read is noted in `findings`, and left out. */
export async function readSamples(directory: string, findings: Findings): Promise<Samples> {
  const scenarios: ScenarioNode[] = [];
  const note = (cause: unknown): undefined => {
    findings.note(cause);
    return undefined;
  };
  const files = await findTestFiles(directory).catch(note);
  for (const file of files ?? []) {
    const source = await readSource(file).catch(note);
    for (const scenario of (source && findings.attempt(() => parseTests(source))) ?? []) scenarios.push(scenario);
  }

  const labels = new Map<string, string>();
  const [places, mocks]: [Samples["places"][number][], AttributeMock[]] = [[], []];
  for (const { name, subscription, given } of scenarios) {
    const { subject, action, resource, environment } = subscription;
    const text = maskCredentials(layOut({ subject, action, resource, environment }));
    if (!labels.has(text) && labels.size < LIMITS.examples) labels.set(text, name);
    for (const { device, payload } of given.reports) {
      const place = placeIn(payload, device.fields);
      if (place) places.push({ ...place, device });
    }
    for (const mock of given.attributes) {
      if (!mock.initial || isError(mock.initial.value) || !NETWORKED.test(mock.call.name)) continue;
      const place = placeIn(mock.initial.value);
      if (place) places.push(place);
      else if (mock.call.entity?.kind !== "any") mocks.push(mock);
    }
  }
  if (labels.size === 0) labels.set(layOut(SKELETON), "a subscription to fill in");
  const examples = Array.from(labels, ([subscription, label]) => ({ label, subscription }));
  return { examples, places, mocks, scenario: scenarios[0] };
}

/** A line for each short part, which leaves the page room for the conditions. */
function layOut(subscription: Record<string, unknown>): string {
  const parts = Object.entries(subscription).filter(([, value]) => value !== undefined);
  const lines = parts.map(([name, value]) => {
    const tall = stringifyJson(value, 2);
    const flat = tall.replace(/(,?)\n */g, (_, comma: string) => comma && ", ");
    return `  "${name}": ${flat.length <= LONGEST_LINE ? flat : tall.replaceAll("\n", "\n  ")}`;
  });
  return `{\n${lines.join(",\n")}\n}`;
}

/** Answers with the tests' values where they have one. */
export function standInsFor({ mocks, scenario }: Samples): StandIns | undefined {
  if (!scenario || mocks.length === 0) return undefined;
  const given = { functions: [], attributes: [...mocks], reports: [] };
  const answers = new Mocks({ ...scenario, given, verifications: [] });
  // A name that no library has must stay an error.
  return { functions: () => [], attributes: (name, own) => (own.length > 0 ? answers.attributes(name, own) : []) };
}

/** What the policies read that a sandbox does not have. */
export function describeLacks(reads: readonly AttributeRead[], { mocks }: Samples): string[] {
  const notes = reads.flatMap(({ name, value }) => {
    const lack = `The sandbox has no network, so no ${name}`;
    if (isError(value)) {
      const remedy = "give it a value in a .sapltest file, or switch to live";
      return value.code === NO_NETWORK_CODE ? [`${lack}: ${remedy}.`] : [];
    }
    const isMocked = mocks.some(
      ({ call, initial }) => call.name === name && equals(initial?.value as typeof value, value),
    );
    return isMocked ? [`${lack}: the value from the folder's tests stands in.`] : [];
  });
  return [...new Set(notes)];
}
