import { type DirectiveNode, type DocumentNode, type FieldNode, Kind, type SelectionSetNode } from "graphql";
import { capped, UNBOUNDED } from "./limits.ts";

/** What is written in one fragment, or in all operations together, and how it recurs once fragments are expanded. */
export interface Part {
  /** `level` counts the fields around a selection. */
  readonly fields: { node: FieldNode; level: number }[];
  readonly spreads: { name: string; level: number }[];
  readonly directives: DirectiveNode[];
  readonly types: string[];
  /** How often it is included, and how often with no field around it. */
  uses: number;
  rootUses: number;
  /** The most fields around any of its uses. */
  level: number;
}

export interface Expansion {
  /** The operations, then each fragment that they reach. */
  readonly used: readonly Part[];
  readonly fragments: ReadonlyMap<string, Part>;
  readonly circular: boolean;
}

/** Counts what an expansion of the fragments would hold without making it, in linear time. */
export function expand(document: DocumentNode): Expansion {
  const operations: Part = { ...emptyPart(), uses: 1, rootUses: 1 };
  const fragments = new Map<string, Part>();
  for (const definition of document.definitions) {
    let part = operations;
    if (definition.kind === Kind.FRAGMENT_DEFINITION) {
      // Servers differ on which of two fragments with one name holds, so both count.
      part = fragments.get(definition.name.value) ?? emptyPart();
      fragments.set(definition.name.value, part);
      part.types.push(definition.typeCondition.name.value);
    } else if (definition.kind === Kind.OPERATION_DEFINITION) {
      for (const variable of definition.variableDefinitions ?? []) addDirectives(part, variable);
    } else continue;
    addDirectives(part, definition);
    collect(part, definition.selectionSet, 0);
  }

  const targets = (part: Part): Part[] => part.spreads.flatMap(({ name }) => fragments.get(name) ?? []);
  const reached = new Set([operations]);
  for (const part of reached) for (const target of targets(part)) reached.add(target);
  const used = [...reached];
  const ordered = new Set(inOrderOfUse(used, targets));
  for (const part of ordered) {
    for (const { name, level } of part.spreads) {
      const target = fragments.get(name);
      if (!target) continue;
      target.uses = capped(target.uses + part.uses);
      if (level === 0) target.rootUses = capped(target.rootUses + part.rootUses);
      target.level = Math.max(target.level, part.level + level);
    }
  }
  for (const part of used) if (!ordered.has(part)) part.uses = part.rootUses = part.level = UNBOUNDED;
  return { used, fragments, circular: inOrderOfUse([...fragments.values()], targets).length < fragments.size };
}

function emptyPart(): Part {
  return { fields: [], spreads: [], directives: [], types: [], uses: 0, rootUses: 0, level: 0 };
}

function addDirectives(part: Part, node: { readonly directives?: readonly DirectiveNode[] | undefined }): void {
  for (const directive of node.directives ?? []) part.directives.push(directive);
}

function collect(part: Part, { selections }: SelectionSetNode, level: number): void {
  for (const node of selections) {
    addDirectives(part, node);
    if (node.kind === Kind.FIELD) {
      part.fields.push({ node, level });
      if (node.selectionSet) collect(part, node.selectionSet, level + 1);
    } else if (node.kind === Kind.INLINE_FRAGMENT) {
      if (node.typeCondition) part.types.push(node.typeCondition.name.value);
      collect(part, node.selectionSet, level);
    } else part.spreads.push({ name: node.name.value, level });
  }
}

/** Kahn's topological order. It leaves out what is in a cycle or is spread by one. */
function inOrderOfUse(parts: readonly Part[], targets: (part: Part) => Part[]): Part[] {
  const waiting = new Map<Part, number>();
  for (const target of parts.flatMap(targets)) waiting.set(target, (waiting.get(target) ?? 0) + 1);
  const order = parts.filter((part) => !waiting.has(part));
  for (const part of order) {
    for (const target of targets(part)) {
      const left = waiting.get(target)! - 1;
      waiting.set(target, left);
      if (left === 0) order.push(target);
    }
  }
  return order;
}
