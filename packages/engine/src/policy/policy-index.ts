import type { Frame } from "../compiler/frame.ts";
import { isScalar, type Requirement } from "../compiler/requirement.ts";
import { isArray, type Value } from "../values/value.ts";
import type { Voter } from "./vote.ts";

/** Places in the list of voters, ascending. */
type Positions = readonly number[];

/** A decision tree over the voters' requirements. */
interface Node {
  readonly all: Positions;
  readonly split?: {
    readonly by: Requirement;
    readonly buckets: ReadonlyMap<Value, Node>;
    /** Those that require nothing of this topic. */
    readonly rest: Node;
  };
}

interface Entry {
  readonly position: number;
  readonly requires: readonly Requirement[];
  /** In how many buckets it stands. */
  readonly copies: number;
}

/** So few are asked sooner than looked up. */
const LARGEST_LEAF = 3;
// These two keep the tree's size and the time to build it in proportion to the policies.
const MOST_LEVELS = 12;
const MOST_COPIES = 64;

const NONE: Positions = [];

/** Gives, in their order, the voters that may apply. Each other one has a false condition, and would abstain. */
export function indexVoters(voters: readonly Voter[]): (frame: Frame) => Positions {
  const root = build(
    voters.map(({ requires = [] }, position) => ({ position, requires, copies: 1 })),
    MOST_LEVELS,
  );
  // An explanation also says why the others do not apply.
  return (frame) => (frame.trace ? root.all : search(root, frame));
}

function search({ all, split }: Node, frame: Frame): Positions {
  if (!split) return all;
  const { by, buckets, rest } = split;
  const value = by.read(frame);
  let found = NONE;
  if (by.kind === "is") {
    if (!isScalar(value)) return all;
    const bucket = buckets.get(value);
    if (bucket) found = search(bucket, frame);
  } else {
    if (!isArray(value)) return all;
    found = searchEach(value, buckets, frame);
  }
  return rest.all.length === 0 ? found : unite(found, search(rest, frame));
}

function searchEach(members: readonly Value[], buckets: ReadonlyMap<Value, Node>, frame: Frame): Positions {
  let first: Node | undefined;
  let several: Set<Node> | undefined;
  for (const member of members) {
    const bucket = buckets.get(member);
    if (bucket && first) (several ??= new Set([first])).add(bucket);
    first ??= bucket;
  }
  if (!several) return first ? search(first, frame) : NONE;
  return [...new Set([...several].flatMap((bucket) => search(bucket, frame)))].sort((left, right) => left - right);
}

/** Merges two lists that share no position. */
function unite(first: Positions, second: Positions): Positions {
  if (first.length === 0) return second;
  if (second.length === 0) return first;
  const united: number[] = [];
  let next = 0;
  for (const position of first) {
    while (next < second.length && second[next]! < position) united.push(second[next++]!);
    united.push(position);
  }
  while (next < second.length) united.push(second[next++]!);
  return united;
}

function build(entries: readonly Entry[], levels: number): Node {
  const all = entries.map(({ position }) => position);
  const by = entries.length > LARGEST_LEAF && levels > 0 ? sharpest(entries) : undefined;
  if (!by) return { all };

  const groups = new Map<Value, Entry[]>();
  const rest: Entry[] = [];
  for (const entry of entries) {
    const used = entry.requires.find((requirement) => requirement.topic === by.topic && isUsable(entry, requirement));
    if (!used) {
      rest.push(entry);
      continue;
    }
    const requires = entry.requires.filter((requirement) => requirement !== used);
    const inner = { position: entry.position, requires, copies: entry.copies * used.values.length };
    for (const value of used.values) {
      const group = groups.get(value);
      if (!group) groups.set(value, [inner]);
      else if (group.at(-1) !== inner) group.push(inner);
    }
  }
  const buckets = new Map<Value, Node>();
  for (const [value, group] of groups) buckets.set(value, build(group, levels - 1));
  return { all, split: { by, buckets, rest: build(rest, levels - 1) } };
}

function isUsable({ copies }: Entry, { values }: Requirement): boolean {
  return copies === 1 || values.length <= 1 || copies * values.length <= MOST_COPIES;
}

/** A requirement of the topic that passes over the most entries for a value that some entry names. */
function sharpest(entries: readonly Entry[]): Requirement | undefined {
  const topics = new Map<string, { by: Requirement; entries: number; mentions: number; values: Set<Value> }>();
  for (const entry of entries) {
    for (const by of entry.requires) {
      if (!isUsable(entry, by)) continue;
      let tally = topics.get(by.topic);
      if (!tally) topics.set(by.topic, (tally = { by, entries: 0, mentions: 0, values: new Set() }));
      tally.entries++;
      tally.mentions += by.values.length;
      for (const value of by.values) tally.values.add(value);
    }
  }
  let best: Requirement | undefined;
  let mostPassed = 1;
  for (const tally of topics.values()) {
    // One more value stands for all that no entry names.
    const passed = tally.entries - tally.mentions / (tally.values.size + 1);
    if (passed > mostPassed) [best, mostPassed] = [tally.by, passed];
  }
  return best;
}
