import { endsOf, type Fact, isList, memberOf, type Use } from "../fact.ts";
import type { Hazard, Settings } from "../rule.ts";
import type { Survey } from "../survey.ts";
import { fixedOrigin, mqttSettings, targetsOf, topicsOf } from "../targets.ts";

/** Whoever words the subscription must not choose what the PDP listens to, or whom it asks. */
export function* computedSource({ attributes }: Survey, { variables }: Settings): Iterable<Hazard> {
  const takesWildcards = memberOf(mqttSettings(variables), "allowComputedWildcards")?.value === true;
  for (const use of attributes) {
    for (const topic of topicsOf(use)) yield* checkTopic(use, topic, takesWildcards && use.name === "mqtt.messages");
    yield* checkAddresses(use);
  }
}

function uncheckedInput(fact: Fact | undefined, { checked }: Use): string | undefined {
  const isChecked = (input: string): boolean => [...checked].some((whole) => `${input}.`.startsWith(`${whole}.`));
  return [...(fact?.inputs ?? [])].find((input) => !isChecked(input));
}

function* checkTopic(use: Use, topic: Fact, takesWildcards: boolean): Iterable<Hazard> {
  const input = uncheckedInput(topic, use);
  if (input === undefined) return;
  const hazard = { rule: "computed-topic", place: use.span, hint: `add a condition such as ${input} =~ "[\\\\w-]+"` };
  if (takesWildcards) {
    yield { ...hazard, message: `the topic is built from ${input}, and allowComputedWildcards lets that be + or #` };
  } else if (endsOf(topic).every((end) => end.includes("/"))) {
    yield { ...hazard, severity: "note", message: `the topic is built from ${input}, in which a / adds levels` };
  } else {
    yield {
      ...hazard,
      message: `the topic starts or ends with ${input}, so the caller can pick another kind of topic`,
    };
  }
}

function* checkAddresses(use: Use): Iterable<Hazard> {
  const hazard = { rule: "computed-address", place: use.span };
  for (const { kind, settings, address } of targetsOf(use)) {
    const input = uncheckedInput(address, use);
    if (address && input !== undefined && !fixedOrigin(endsOf(address)[0], false)) {
      const message = `the address is built from ${input}, so the caller chooses which server the PDP asks`;
      yield { ...hazard, message, hint: `write the host as a constant, or add a condition such as ${input} in [...]` };
      return;
    }
    const path = kind === "http" ? memberOf(settings, "path") : undefined;
    const inPath = input ?? (path && !isList(path) ? uncheckedInput(path, use) : undefined);
    if (inPath !== undefined) {
      const message = `the URL's path is built from ${inPath}, in which a / adds segments`;
      yield { ...hazard, severity: "note", message, hint: `give "path" as an array, such as ["users", ${inPath}]` };
    }
  }
}
