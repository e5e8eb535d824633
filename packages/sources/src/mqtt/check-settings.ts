import { type Data, getKey, type JsonObject, messageOf, type SettingProblem } from "@geosapl/engine";
import { checkCredentials } from "../rules.ts";
import { namedBroker, resolveListed } from "./brokers.ts";
import { readTrustStore } from "../net/trust-store.ts";
import { type Place, SETTINGS_VARIABLES } from "./passwords.ts";
import { BROKER_RULES, checkKeys, type Configuration, CREDENTIAL_RULES, listBrokers } from "./settings.ts";
import { readConfiguration, TOP_RULES } from "./settings.ts";

export function checkSettings(variables: JsonObject, secrets: JsonObject): SettingProblem[] {
  const configuration = readConfiguration(variables);
  const problems = [
    ...checkShape(variables, configuration),
    ...checkCredentials(secrets, "mqtt", (object, path) => checkKeys(object, CREDENTIAL_RULES, path)),
  ];
  if (problems.length === 0) problems.push(...checkBrokers(configuration, secrets));

  const [used, ignored] = SETTINGS_VARIABLES;
  if (Object.hasOwn(variables, used) && Object.hasOwn(variables, ignored)) {
    const message = `this is not read as MQTT settings, since ${used} is set`;
    problems.push({ path: ["variables", ignored], message, severity: "warning" });
  }
  return problems;
}

function checkShape(variables: JsonObject, configuration: Configuration): SettingProblem[] {
  const top = getKey(variables, configuration.variable);
  if (top === undefined) return [];
  const problems = checkKeys(top, TOP_RULES, ["variables", configuration.variable]);
  if (!TOP_RULES.brokerConfig.accepts(configuration.settings.brokerConfig as Data)) return problems;
  for (const { settings, place } of listBrokers(configuration)) {
    problems.push(...checkKeys(settings as Data, BROKER_RULES, ["variables", ...place]));
  }
  return problems;
}

/** What is wrong with settings whose keys and types are right. */
function checkBrokers(configuration: Configuration, secrets: JsonObject): SettingProblem[] {
  const problems: SettingProblem[] = [];
  const attempt = (path: Place, check: () => unknown): void => {
    try {
      check();
    } catch (cause) {
      problems.push({ path, message: messageOf(cause) });
    }
  };

  const names = new Set<string | undefined>();
  for (const listed of listBrokers(configuration)) {
    const path = ["variables", ...listed.place];
    const { name, tlsTrustStore } = listed.settings;
    if (name !== undefined && names.has(name)) {
      problems.push({ path: [...path, "name"], message: `two brokers are named ${JSON.stringify(name)}` });
    }
    names.add(name);
    attempt(path, () => {
      const { link, warning } = resolveListed(configuration, secrets, listed);
      if (warning) problems.push({ path, message: warning, severity: "warning", isCleartext: true });
      if (link.trustStore) readTrustStore(link.trustStore);
      else if (tlsTrustStore) throw new Error("tlsTrustStore is set, but the connection has no TLS: set tls to true");
    });
  }

  const { variable, settings } = configuration;
  const defaultName = settings.defaultBrokerConfigName;
  if (defaultName !== undefined) {
    attempt(["variables", variable, "defaultBrokerConfigName"], () => namedBroker(configuration, defaultName));
  }
  return problems;
}
