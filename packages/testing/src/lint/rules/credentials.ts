import { endsOf, type Fact, madeOf, memberOf, membersOf, textOf } from "../fact.ts";
import type { Hazard, Settings } from "../rule.ts";
import type { Survey } from "../survey.ts";
import { fixedOrigin, mqttSettings, type Target, targetsOf } from "../targets.ts";

export const CREDENTIAL_NAME =
  /(password|passwd|passphrase|secret|token|authorization|cookie|api[-_]?key|private[-_]?key)$/i;
const IN_TEXT = [
  /:\/\/[^\s/:@]{0,200}:([^\s/@]{1,200})@/,
  /[?&](?:\w{0,20}(?:password|secret|token)|api[-_]?key)=([^&#\s]+)/i,
  /^(?:Bearer|Basic) (?=\S*[\d=._-]|\S{16})(\S{6,})$/,
  /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----([^]+)/,
];

/** A policy is read by many, kept in version control, and quoted by explanations. */
export function* writtenCredentials(survey: Survey): Iterable<Hazard> {
  const found = new Map<Fact, string>();
  const note = (name: string, fact: Fact): void => {
    const text = textOf(fact) ?? "";
    const embedded = IN_TEXT.map((pattern) => pattern.exec(text)?.[1]).find((match) => match !== undefined);
    const credential = embedded ?? (CREDENTIAL_NAME.test(name) ? text : "");
    if (credential !== "") found.set(fact, credential);
  };
  for (const literal of survey.literals) note("", literal);
  for (const [name, value] of survey.definitions) note(name, value);
  for (const { sides } of survey.comparisons) {
    note(sides[0].input ?? "", sides[1]);
    note(sides[1].input ?? "", sides[0]);
  }
  // Only in what goes to a source: elsewhere a key such as "token" may mean anything.
  const sent = new Set(survey.attributes.flatMap(targetsOf).flatMap(({ settings, address }) => [settings, address]));
  for (const fact of sent) {
    if (fact) note("", fact);
    for (const [key, member] of fact ? membersOf(fact) : []) {
      note(key, member);
      sent.add(member);
    }
  }
  for (const [{ place }, credential] of found) {
    const where = "start" in place ? "in the policy" : "in a variable, which any policy can read";
    const hint = "move it to secrets.json, where information points find it and no output shows it";
    yield { rule: "written-credential", place, message: `a credential stands ${where}`, hint, credential };
  }
}

const REMEDIES = {
  http: "use https or wss",
  mqtt: "set tls, or allowInsecureTransport",
  traccar: "use https, or set allowInsecureHttp",
};

/** For the addresses that policies give. Those of the configuration are checked by the load. */
export function* cleartextCredentials({ attributes }: Survey, settings: Settings): Iterable<Hazard> {
  for (const use of attributes) {
    for (const target of targetsOf(use)) {
      const host = exposedHost(target, settings);
      if (host === undefined || !getsCredentials(target, settings)) continue;
      const message = `credentials are sent to ${host} without TLS`;
      yield { rule: "cleartext-credential", place: use.span, message, hint: REMEDIES[target.kind] };
    }
  }
}

function exposedHost({ kind, settings, address }: Target, { variables }: Settings): string | undefined {
  if (!address) return undefined;
  const isSet = (key: string): boolean =>
    (memberOf(settings, key) ?? (kind === "mqtt" ? memberOf(mqttSettings(variables), key) : undefined))?.value === true;
  if (kind === "mqtt" && (isSet("tls") || isSet("allowInsecureTransport"))) return undefined;
  if (kind === "traccar" && isSet("allowInsecureHttp")) return undefined;
  const [start] = endsOf(address);
  const url = fixedOrigin(kind === "mqtt" && !start.includes("://") ? `mqtt://${start}` : start, "value" in address);
  if (!url || !["http:", "ws:", "mqtt:"].includes(url.protocol)) return undefined;
  return /^(localhost|\[::1\]|127(\.\d+){3})$/i.test(url.hostname) ? undefined : url.host;
}

function getsCredentials({ kind, settings, address }: Target, { secrets }: Settings): boolean {
  if (kind === "traccar") return true;
  const stored = memberOf({ ...madeOf([]), value: secrets }, kind);
  const keysOf = (fact: Fact | undefined): string[] => (fact ? membersOf(fact).map(([key]) => key) : []);
  if (kind === "mqtt") {
    const own = memberOf(stored, textOf(memberOf(settings, "name")) ?? "");
    return [settings, stored, own].flatMap(keysOf).includes("password");
  }
  const written = ["headers", "urlParameters", "body"].flatMap((key) => keysOf(memberOf(settings, key)));
  return (
    keysOf(settings).includes("secretsKey") ||
    keysOf(stored).includes("headers") ||
    written.some((key) => CREDENTIAL_NAME.test(key)) ||
    IN_TEXT.some((pattern) => address !== undefined && pattern.test(`${endsOf(address)[0]}…`))
  );
}
