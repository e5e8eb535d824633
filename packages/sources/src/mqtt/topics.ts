const MAX_LEVELS = 64;
const MAX_BYTES = 65_535;
const UNSENDABLE = /[\p{Control}\p{Surrogate}\p{Noncharacter_Code_Point}]/u;

export function hasWildcard(filter: string): boolean {
  return filter.includes("+") || filter.includes("#");
}

/** A test for the topics that the filter matches. */
export function matcherOf(filter: string): (topic: string) => boolean {
  if (!hasWildcard(filter)) return (topic) => topic === filter;
  const tree = new TopicTree<true>();
  tree.set(filter, true);
  return (topic) => tree.filtersMatching(topic).length > 0;
}

/** Throws unless any broker would take the filter. A broker answers a bad one by closing the connection that all share. */
export function checkFilter(filter: string): void {
  if (filter === "") throw new Error("a topic must not be empty");
  if (Buffer.byteLength(filter) > MAX_BYTES) throw new Error(`a topic may have at most ${MAX_BYTES} bytes`);
  if (UNSENDABLE.test(filter)) throw new Error("a topic must not hold control characters or invalid Unicode");
  const levels = filter.split("/");
  if (levels.length > MAX_LEVELS) throw new Error(`a topic may have at most ${MAX_LEVELS} levels`);
  if (levels[0] === "$share") throw new Error("a $share topic is not allowed: the PDP would miss messages");
  for (const [index, level] of levels.entries()) {
    if (level === "+" || (level === "#" && index === levels.length - 1)) continue;
    if (hasWildcard(level)) throw new Error("in a topic, + must be a whole level, and # the whole last level");
  }
}

interface Node<T> {
  value?: T | undefined;
  children?: Map<string, Node<T>>;
}

/** Values by topic or by filter, with the matching rules of MQTT 5, section 4.7. */
export class TopicTree<T> {
  readonly #root: Node<T> = {};

  set(key: string, value: T): void {
    let node = this.#root;
    for (const level of key.split("/")) {
      node.children ??= new Map();
      let child = node.children.get(level);
      if (!child) node.children.set(level, (child = {}));
      node = child;
    }
    node.value = value;
  }

  delete(key: string): void {
    const levels = key.split("/");
    const path = [this.#root];
    for (const level of levels) {
      const child = path.at(-1)!.children?.get(level);
      if (!child) return;
      path.push(child);
    }
    path.at(-1)!.value = undefined;
    for (let depth = levels.length; depth > 0; depth--) {
      const { value, children } = path[depth]!;
      if (value !== undefined || children?.size) return;
      path[depth - 1]!.children!.delete(levels[depth - 1]!);
    }
  }

  /** In a tree of filters: the values of those that match `topic`. */
  filtersMatching(topic: string): T[] {
    const found: T[] = [];
    if (!this.#root.children?.size) return found;
    const levels = topic.split("/");
    const visit = (node: Node<T> | undefined, depth: number): void => {
      if (!node) return;
      const level = levels[depth];
      const wild = !isReserved(level, depth);
      const rest = wild ? node.children?.get("#")?.value : undefined;
      if (rest !== undefined) found.push(rest);
      if (level === undefined) {
        if (node.value !== undefined) found.push(node.value);
        return;
      }
      visit(node.children?.get(level), depth + 1);
      if (wild) visit(node.children?.get("+"), depth + 1);
    };
    visit(this.#root, 0);
    return found;
  }

  /** In a tree of topics: the values of those that `filter` matches. */
  topicsMatching(filter: string): T[] {
    const found: T[] = [];
    const levels = filter.split("/");
    // No recursion: under `#`, the publisher chooses the depth.
    const open: [Node<T>, number][] = [[this.#root, 0]];
    for (let next = open.pop(); next; next = open.pop()) {
      const [node, depth] = next;
      const level = levels[depth] ?? (levels.at(-1) === "#" ? "#" : undefined);
      if ((level === undefined || level === "#") && node.value !== undefined) found.push(node.value);
      if (level === "+" || level === "#") {
        for (const [name, child] of node.children ?? []) {
          if (!isReserved(name, depth)) open.push([child, depth + 1]);
        }
      } else if (level !== undefined) {
        const child = node.children?.get(level);
        if (child) open.push([child, depth + 1]);
      }
    }
    return found;
  }
}

/** No wildcard stands for a first level such as `$SYS`. */
function isReserved(level: string | undefined, depth: number): boolean {
  return depth === 0 && level !== undefined && level.startsWith("$");
}
