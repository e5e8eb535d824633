import { type JsonObject, messageOf, type SettingProblem } from "@geosapl/engine";
import { checkCredentials } from "../rules.ts";
import { isExposed } from "../net/origin.ts";
import { namedServer, serverOf } from "./servers.ts";
import { checkKeys, checkShape, CREDENTIAL_RULES, isFatal, listServers, readSettings } from "./settings.ts";
import { SETTINGS_PATH } from "./settings.ts";

export function checkSettings(variables: JsonObject, secrets: JsonObject): SettingProblem[] {
  const problems = [
    ...checkShape(variables),
    ...checkCredentials(secrets, "traccar", (object, path) => checkKeys(object, CREDENTIAL_RULES, path)),
  ];
  return problems.some(isFatal) ? problems : [...problems, ...checkServers(variables, secrets)];
}

/** What is wrong with settings whose keys and types are right. */
function checkServers(variables: JsonObject, secrets: JsonObject): SettingProblem[] {
  const settings = readSettings(variables);
  const problems: SettingProblem[] = [];
  const names = new Set<string | undefined>();
  listServers(settings).forEach((server, index) => {
    const path = settings.servers ? [...SETTINGS_PATH, "servers", index] : SETTINGS_PATH;
    const { name, baseUrl, allowInsecureHttp } = server;
    if (names.has(name)) problems.push({ path, message: "each Traccar server needs a name of its own" });
    names.add(name);
    if (baseUrl === undefined) {
      problems.push({ path, message: "a Traccar server needs a baseUrl" });
      return;
    }
    const url = new URL(baseUrl);
    if (isExposed(url) && !allowInsecureHttp) {
      const message = `credentials and positions travel to and from ${url.host} without TLS`;
      const hint = "use https, or set allowInsecureHttp to true";
      problems.push({ path, message, hint, severity: "warning", isCleartext: true });
    }
    try {
      serverOf(server, secrets);
    } catch (cause) {
      problems.push({ path, message: messageOf(cause), severity: "warning" });
    }
  });

  if (settings.servers && settings.baseUrl !== undefined) {
    const message = "baseUrl is ignored, since servers is set";
    problems.push({ path: [...SETTINGS_PATH, "baseUrl"], message, severity: "warning" });
  }
  try {
    if (settings.defaultServerName !== undefined) namedServer(settings, undefined);
  } catch (cause) {
    problems.push({ path: [...SETTINGS_PATH, "defaultServerName"], message: messageOf(cause) });
  }
  return problems;
}
