// A server that gives only some features says so in its answer. A no-go zone may be among the others.
import { isRecord } from "../rules.ts";
import type { Members } from "./dialects/members.ts";
import type { Report } from "./report.ts";

const HINT = "download all its pages, and join them";

export function refuseIfCutShort(download: Members, report: Report): void {
  const fault = whyIncomplete(download);
  if (fault) report.refuse(fault, HINT);
}

/** For GeoJSON, since folders with such a file have always loaded. */
export function warnIfCutShort(download: Members, report: Report): void {
  const fault = whyIncomplete(download);
  if (fault) report.warn(fault, HINT);
}

function whyIncomplete(download: Members): string | undefined {
  const sign = signOf(download);
  return sign && `this download is incomplete: ${sign}, so the server left features out`;
}

function signOf(download: Members): string | undefined {
  const { properties, metadata, features, links, next } = download;
  if ([download, properties, metadata].some((members) => isRecord(members) && members.exceededTransferLimit === true)) {
    return "it says exceededTransferLimit";
  }
  const count = Array.isArray(features) ? features.length : Infinity;
  const total = ["numberMatched", "totalFeatures"].find(
    (key) => typeof download[key] === "number" && download[key] > count,
  );
  if (total) return `${total} is ${Number(download[total])}, and it holds ${count}`;
  const hasNext = Array.isArray(links)
    ? links.some((link) => isRecord(link) && link.rel === "next")
    : isRecord(links) && Boolean(links.next);
  // Django REST framework gives the address of the next page as a member.
  return hasNext || (typeof next === "string" && /^(https?:)?\//.test(next)) ? "it links to a next page" : undefined;
}
