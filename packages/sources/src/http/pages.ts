import { type Data, isArray, isObject, type JsonArray, type JsonObject } from "@geosapl/engine";
import { withinOrigin } from "../net/origin.ts";
import type { HttpResponse, Requests } from "../net/requests.ts";
import { nextLink } from "./links.ts";
import { decodeAnswer, decodeText } from "./media.ts";
import type { Plan } from "./plan.ts";

const NO_CONTENT = 204;
const MOST_PAGES = 1000;

/** Asks once, and gives the value of all the answer's pages. It never gives some of them. */
export function readPages(requests: Requests, plan: Plan, signal: AbortSignal): Promise<Data> {
  return requests.limited({ ...plan, signal }, async (read) => {
    const pages: Data[] = [];
    const visited = new Set<string>();
    let total = 0;
    for (let { url } = plan; ;) {
      visited.add(url.href);
      const response = await read(url);
      const page = valueOf(response, plan);
      if (plan.takesPart) return page;
      pages.push(page);
      // The greatest, since a list that shrinks while it is read moves an entry onto a page that has been read.
      total = Math.max(total, statedTotal(page, response));
      const next = nextLink(response.headers.link, response.url) ?? nextInCollection(page);
      if (next === undefined) {
        const whole = pages.length === 1 ? page : joined(pages);
        const isShort = (itemsOf(whole)?.length ?? total) < total;
        if (isShort || isCutOff(page)) throw new Error("the answer is only a part of the list");
        return whole;
      }

      if (plan.method !== "GET" || !itemsOf(page)) throw cannotJoin();
      url = withinOrigin(response.url, next, "a link to the next page");
      if (visited.has(url.href)) throw new Error("the pages of the answer form a loop");
      if (pages.length === MOST_PAGES) throw new Error(`the answer has more than ${MOST_PAGES} pages`);
    }
  });
}

function valueOf({ status, headers, body }: HttpResponse, { expectsJson }: Plan): Data {
  if (expectsJson && status === NO_CONTENT) return undefined;
  const text = decodeText(body, String(headers["content-type"]));
  return expectsJson ? decodeAnswer(text) : text;
}

function itemsOf(page: Data): JsonArray | undefined {
  const items = isCollection(page) ? page.features : page;
  return isArray(items) ? items : undefined;
}

function isCollection(page: Data): page is JsonObject & { readonly type: "FeatureCollection" } {
  return isObject(page) && page.type === "FeatureCollection";
}

/** OGC API Features may name the next page in the body alone. */
function nextInCollection(page: Data): string | undefined {
  const links = isCollection(page) && isArray(page.links) ? page.links : [];
  const next = links.filter(isObject).find(({ rel }) => rel === "next");
  if (!next) return undefined;
  if (typeof next.href !== "string") throw new Error("the link to the next page cannot be read");
  return next.href;
}

/** How many items the server says that all pages have, or 0. `numberMatched` is the word of WFS and OGC API Features. */
function statedTotal(page: Data, { headers }: HttpResponse): number {
  const matched = isCollection(page) && typeof page.numberMatched === "number" ? page.numberMatched : 0;
  return Math.max(matched, Number(headers["x-total-count"]) || 0);
}

/** ArcGIS stops at a limit of its own, and says only this. */
function isCutOff(page: Data): boolean {
  if (!isObject(page)) return false;
  return [page, page.properties].some((members) => isObject(members) && members.exceededTransferLimit === true);
}

function joined(pages: readonly Data[]): Data {
  const [first] = pages;
  if (!pages.every((page) => itemsOf(page) && isArray(page) === isArray(first))) throw cannotJoin();
  const items = pages.flatMap((page) => itemsOf(page)!);
  // A collection's other members, such as its bbox, tell of one page only.
  if (!isObject(first)) return items;
  return { type: "FeatureCollection", ...(first.crs !== undefined && { crs: first.crs }), features: items };
}

function cannotJoin(): Error {
  return new Error("the answer has several pages, and only arrays or FeatureCollections from a GET can be joined");
}
