/** A server that asks for more is asked again after this long, so that one bad header cannot end a source for good. */
export const LONGEST_RETRY_AFTER_MS = 300_000;

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const MONTH = `(?<month>${MONTHS.join("|")})`;
const TIME = String.raw`(?<hour>[01]\d|2[0-3]):(?<minute>[0-5]\d):(?<second>[0-5]\d|60)`;
// HTTP-date = IMF-fixdate / rfc850-date / asctime-date (RFC 9110 §5.6.7). Date.parse reads the last as local time.
const DATE_FORMS = [
  String.raw`^\w{3}, (?<day>\d\d) ${MONTH} (?<year>\d{4}) ${TIME} GMT$`,
  String.raw`^\w{6,9}, (?<day>\d\d)-${MONTH}-(?<year>\d\d) ${TIME} GMT$`,
  String.raw`^\w{3} ${MONTH} (?<day>[ \d]\d) ${TIME} (?<year>\d{4})$`,
].map((form) => new RegExp(form));

export type ResponseHeaders = Readonly<Record<string, string | string[] | undefined>>;

/** The pause that an answer asks for, or 0. Retry-After = HTTP-date / delay-seconds (RFC 9110 §10.2.3) */
export function retryAfterMs(headers: ResponseHeaders, now: number): number {
  // A date is by the server's clock, which may be far from ours.
  const serverNow = readDate(String(headers.date), now) ?? now;
  const pauses = [headers["retry-after"] ?? []].flat().map((value) => {
    const text = value.trim();
    // Some servers send a fraction.
    return /^\d+(?:\.\d+)?$/.test(text) ? Number(text) * 1000 : (readDate(text, now) ?? serverNow) - serverNow;
  });
  return Math.min(Math.ceil(Math.max(0, ...pauses)), LONGEST_RETRY_AFTER_MS);
}

function readDate(text: string, now: number): number | undefined {
  const parts = DATE_FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (!parts) return undefined;
  const { year, month, day, hour, minute, second } = parts;
  // Two digits mean the latest such year that is at most 50 years ahead.
  const latest = new Date(now).getUTCFullYear() + 50;
  const fullYear = year!.length === 2 ? latest - ((latest - Number(year)) % 100) : Number(year);
  return Date.UTC(fullYear, MONTHS.indexOf(month!), Number(day), Number(hour), Number(minute), Number(second));
}
