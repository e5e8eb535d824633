/** The value itself and all within it. Stops counting once it is past `most`. */
export function countValues(value: unknown, most: number): number {
  let count = 1;
  if (typeof value !== "object" || value === null) return count;
  for (const member of membersOf(value)) if ((count += countValues(member, most - count)) > most) break;
  return count;
}

export function membersOf(container: object): unknown[] {
  return Array.isArray(container) ? container : Object.values(container);
}
