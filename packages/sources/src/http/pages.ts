import { type Data, isArray, isObject, type JsonArray } from "@geosapl/engine";
import { withinOrigin } from "../net/origin.ts";
import type { HttpResponse, Requests } from "../net/requests.ts";
import { nextLink } from "./links.ts";
import { decodeJson, decodeText } from "./media.ts";
import type { Plan } from "./plan.ts";

const NO_CONTENT = 204;
const MOST_PAGES = 1000;

/** Asks once, and gives the value of all the answer's pages. It never gives some of them. */
export function readPages(requests: Requests, plan: Plan, signal: AbortSignal): Promise<Data> {
  return requests.limited({ ...plan, signal }, async (read) => {
    const pages: Data[] = [];
    const visited = new Set<string>();
    for (let { url } = plan; ;) {
      visited.add(url.href);
      const response = await read(url);
      const page = valueOf(response, plan);
      pages.push(page);
      const next = plan.takesPart ? undefined : nextLink(response.headers.link, response.url);
      if (next === undefined) return pages.length === 1 ? page : joined(pages);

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
  return expectsJson ? decodeJson(text) : text;
}

function itemsOf(page: Data): JsonArray | undefined {
  const items = isObject(page) && page.type === "FeatureCollection" ? page.features : page;
  return isArray(items) ? items : undefined;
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
