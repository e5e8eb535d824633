import { type DiagnosticCode, diagnoseFile, PolicyError } from "@geosapl/language";

export function refusal(bundle: string, message: string, code: DiagnosticCode = "INVALID_BUNDLE"): PolicyError {
  return new PolicyError([diagnoseFile(bundle, { code, message })]);
}

/** The reference's limit on a download. */
export const MOST_BUNDLE_BYTES = 256 * 2 ** 20;

export function tooLarge(bundle: string, what = "the bundle", mostBytes = MOST_BUNDLE_BYTES): PolicyError {
  return refusal(bundle, `${what} is larger than ${Math.floor(mostBytes / 2 ** 20)} MiB`, "LIMIT");
}
