// The Link header (RFC 8288 §3). Each pattern is sticky, so a header is read in one pass.
//   Link       = #link-value
//   link-value = "<" URI-Reference ">" *( OWS ";" OWS link-param )
//   link-param = token BWS [ "=" BWS ( token / quoted-string ) ]
const TARGET = /[\s,]*<([^<>]*)>/y;
// A bare value may be more than a token, as in type=text/html.
const PARAMETER = /\s*;\s*(?:([\w!#$%&'*+.^`|~-]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;,"<>]+)))?)?/y;
const SEPARATOR = /\s*(?:,|$)/y;
const REST = /[\s,]*$/y;

// The second is how Atom spells it (RFC 4287 §4.2.7.2). Some servers put commas or single quotes where neither belongs.
const NEXT = /(?:^|[\s,'])(?:http:\/\/www\.iana\.org\/assignments\/relation\/)?next(?:$|[\s,'])/i;

interface Link {
  readonly target: string;
  readonly parameters: ReadonlyMap<string, string>;
}

/** The reference to the page after the one at `url`, if there is one. Throws if that cannot be told. */
export function nextLink(header: string | readonly string[] | undefined, url: URL): string | undefined {
  const targets = new Set<string>();
  for (const line of [header ?? []].flat()) {
    // A fault in a header that speaks of other things hides no page.
    if (!/next/i.test(line.replaceAll("\\", ""))) continue;
    for (const { target, parameters } of readLinks(line)) {
      if (NEXT.test(parameters.get("rel") ?? "") && isAbout(url, parameters.get("anchor"))) targets.add(target);
    }
  }
  if (targets.size > 1) throw new Error("the Link header names several next pages");
  return [...targets][0];
}

/** An anchor can make a link start from another resource (§3.2). */
function isAbout(url: URL, anchor = ""): boolean {
  if (!URL.canParse(anchor, url.href)) return true;
  const { origin, pathname } = new URL(anchor, url);
  return origin === url.origin && pathname === url.pathname;
}

function readLinks(line: string): Link[] {
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(line);
    if (match) at = pattern.lastIndex;
    return match;
  };

  const links: Link[] = [];
  while (!take(REST)) {
    const target = take(TARGET)?.[1];
    const parameters = new Map<string, string>();
    for (let match = take(PARAMETER); match; match = take(PARAMETER)) {
      const [, name = "", quoted, bare = ""] = match;
      const key = name.toLowerCase();
      // Only the first of a name counts (§3.3).
      if (!parameters.has(key)) parameters.set(key, quoted?.replace(/\\(.)/g, "$1") ?? bare);
    }
    if (target === undefined || !take(SEPARATOR)) throw new Error("the Link header cannot be read");
    links.push({ target, parameters });
  }
  return links;
}
