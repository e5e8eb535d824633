import { didYouMean } from "@geosapl/engine";
import { parseHash } from "./hashes.ts";

export interface User {
  readonly id: string;
  readonly pdpId?: string;
  readonly basic?: { readonly username: string; readonly secret: string };
  readonly apiKeyId?: string;
  readonly apiKey?: string;
}

export interface JwtSettings {
  readonly issuer: string;
  readonly audience: string | readonly string[];
  /** With neither this nor `jwksFile`, the keys are discovered from the issuer. */
  readonly jwksUrl?: string;
  readonly jwksFile?: string;
  readonly allowInsecureHttp?: boolean;
  readonly pdpIdClaim?: string;
}

export interface AuthSettings {
  /** The tenant that this server decides for. Credentials for any other are refused. */
  readonly pdpId?: string;
  readonly users?: readonly User[];
  readonly jwt?: JwtSettings;
  /** The common names to admit, or `true` for every certificate that TLS has verified. */
  readonly clientCertificates?: boolean | readonly string[];
}

type Path = (string | number)[];
type Fields = Readonly<Record<string, unknown>>;

export interface SettingsProblem {
  path: Path;
  message: string;
}

export const DEFAULT_PDP_ID = "default";

export function hasMethods({ users = [], jwt, clientCertificates }: AuthSettings = {}): boolean {
  return users.length > 0 || jwt !== undefined || Boolean(clientCertificates);
}

/** Paths start inside the `auth` section. No message quotes a value. */
export function checkAuthSettings(value: unknown): SettingsProblem[] {
  const checker = new Checker();
  if (value !== undefined) checker.settings(value);
  return checker.problems;
}

/** Whoever can change the keys on their way can sign tokens, so they travel over TLS. */
export function checkKeyUrl(text: string, allowInsecureHttp: boolean): string | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:" && url?.protocol !== "http:") return "must be an https URL";
  if (url.username || url.password) return "must not hold a user name or password";
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  if (url.protocol === "https:" || isLoopback || allowInsecureHttp) return undefined;
  return "must be an https URL, unless it is on loopback or allowInsecureHttp is true";
}

class Checker {
  readonly problems: SettingsProblem[] = [];
  readonly #taken = new Set<string>();

  settings(value: unknown): void {
    const fields = this.#object(value, [], ["pdpId", "users", "jwt", "clientCertificates"]);
    if (!fields) return;
    const { pdpId = DEFAULT_PDP_ID, users = [], jwt, clientCertificates = false } = fields;
    this.#text(pdpId, ["pdpId"]);
    if (Array.isArray(users)) users.forEach((user, index) => this.#user(user, ["users", index], pdpId));
    else this.#report(["users"], "must be a list");
    if (jwt !== undefined) this.#jwt(jwt);
    if (typeof clientCertificates !== "boolean") {
      this.#texts(clientCertificates, ["clientCertificates"], "must be true, false or a list of common names");
    }
  }

  #user(value: unknown, path: Path, served: unknown): void {
    const fields = this.#object(value, path, ["id", "pdpId", "basic", "apiKeyId", "apiKey"]);
    if (!fields) return;
    const { id, pdpId = served, basic, apiKeyId, apiKey } = fields;
    this.#text(id, [...path, "id"]);
    if (pdpId !== served) {
      this.#report([...path, "pdpId"], 'differs from auth.pdpId ("default" unless set): a server has one tenant');
    }
    if (apiKeyId !== undefined || apiKey !== undefined) {
      this.#name(apiKeyId, [...path, "apiKeyId"], "_");
      this.#hash(apiKey, [...path, "apiKey"]);
    } else if (basic === undefined) this.#report(path, "needs basic, or apiKeyId and apiKey");

    const pair = basic === undefined ? undefined : this.#object(basic, [...path, "basic"], ["username", "secret"]);
    if (!pair) return;
    this.#name(pair["username"], [...path, "basic", "username"], ":");
    this.#hash(pair["secret"], [...path, "basic", "secret"]);
  }

  #jwt(value: unknown): void {
    const known = ["issuer", "audience", "jwksUrl", "jwksFile", "allowInsecureHttp", "pdpIdClaim"];
    const fields = this.#object(value, ["jwt"], known);
    if (!fields) return;
    const { issuer, audience, jwksUrl, jwksFile, allowInsecureHttp = false } = fields;
    this.#text(issuer, ["jwt", "issuer"]);
    if (Array.isArray(audience)) this.#texts(audience, ["jwt", "audience"], "must not be empty");
    else this.#text(audience, ["jwt", "audience"]);
    for (const key of ["jwksUrl", "jwksFile", "pdpIdClaim"]) {
      if (fields[key] !== undefined) this.#text(fields[key], ["jwt", key]);
    }
    if (typeof allowInsecureHttp !== "boolean") this.#report(["jwt", "allowInsecureHttp"], "must be true or false");

    if (jwksFile !== undefined) {
      if (jwksUrl !== undefined) this.#report(["jwt", "jwksFile"], "cannot be given with jwksUrl");
      return;
    }
    const key = jwksUrl === undefined ? "issuer" : "jwksUrl";
    const url = fields[key];
    const fault = typeof url === "string" && checkKeyUrl(url, allowInsecureHttp === true);
    if (fault) this.#report(["jwt", key], fault);
  }

  /** A name that finds a user, and that ends at `separator` in a request. */
  #name(value: unknown, path: Path, separator: string): void {
    if (!this.#text(value, path)) return;
    if (value.includes(separator)) this.#report(path, `must not contain "${separator}"`);
    if (this.#taken.has(separator + value)) this.#report(path, "is already used by an earlier user");
    this.#taken.add(separator + value);
  }

  #hash(value: unknown, path: Path): void {
    const parsed = this.#text(value, path) && parseHash(value);
    if (typeof parsed === "string") this.#report(path, parsed);
  }

  #texts(value: unknown, path: Path, message: string): void {
    if (Array.isArray(value) && value.length > 0) value.forEach((item, index) => this.#text(item, [...path, index]));
    else this.#report(path, message);
  }

  #text(value: unknown, path: Path): value is string {
    if (typeof value === "string" && value.trim() !== "") return true;
    this.#report(path, value === undefined ? "is required" : "must be a text that is not empty");
    return false;
  }

  #object(value: unknown, path: Path, known: readonly string[]): Fields | undefined {
    if (typeof value !== "object" || value === null || Array.isArray(value)) {
      this.#report(path, "must be an object");
      return undefined;
    }
    for (const key of Object.keys(value).filter((name) => !known.includes(name))) {
      const hint = didYouMean(key.replaceAll("-", ""), known) ?? `the keys are ${known.join(", ")}`;
      this.#report([...path, key], `is not a setting; ${hint}`);
    }
    return value as Fields;
  }

  #report(path: Path, message: string): void {
    this.problems.push({ path, message });
  }
}
