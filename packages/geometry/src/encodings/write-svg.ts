import type { Position } from "geojson";
import { GeometryError } from "../error.ts";
import type { GeometryInput } from "../shape.ts";
import type { Bezier } from "../shapes/curves.ts";
import { checkOptions, FLAG, oneOf, whole } from "../shapes/options.ts";
import { isRing, listPaths, samePlace } from "../shapes/rebuild.ts";
import { rewind } from "../shapes/rings.ts";
import { readVertices } from "./vertices.ts";

export interface ToSvgOptions {
  /** `"points"` writes the point list of a `<polyline>` or `<polygon>`. */
  readonly format?: "path" | "points";
  /** Rounds the coordinates. */
  readonly decimals?: number;
  /** Relative commands, `h` and `v`, and no needless character. It rounds to 9 decimals unless told otherwise. */
  readonly compact?: boolean;
}

interface Command {
  readonly letter: "M" | "L" | "C" | "Z";
  readonly positions: Position[];
}

/** Writes a geometry, or the curves of `fitBezier`. Holes run against their shells, so either fill rule shows them. */
export function toSvgPath(input: GeometryInput | readonly Bezier[], options: ToSvgOptions = {}): string {
  const rules = { format: oneOf("path", "points"), decimals: whole(0, 15), compact: FLAG };
  const { format, compact = false, decimals = compact ? 9 : undefined } = checkOptions(options, rules);
  const round = (value: number): number => (decimals === undefined ? value : Number(value.toFixed(decimals)));
  const rounded = ([x, y]: Position): Position => [round(x!), round(y!)];

  if (format === "points") {
    const [first, second] = listPaths(input as GeometryInput);
    if (second) throw new GeometryError("a point list holds just one line or ring");
    const positions = first && isRing(first.kind) ? first.path.slice(0, -1) : (first?.path ?? []);
    return positions.map((position) => rounded(position).join(",")).join(" ");
  }
  const commands = (Array.isArray(input) ? curveCommands(input) : pathCommands(input as GeometryInput)).map(
    ({ letter, positions }) => ({ letter, positions: positions.map(rounded) }),
  );
  if (compact) return compacted(commands, round);
  return commands.map(({ letter, positions }) => letter + positions.flat().join(" ")).join(" ");
}

const CLOSE: Command = { letter: "Z", positions: [] };

function pathCommands(geometry: GeometryInput): Command[] {
  return listPaths(rewind(geometry)).flatMap(({ path, kind }): Command[] => {
    if (kind === "points") return path.flatMap((position) => [{ letter: "M", positions: [position] }, CLOSE]);
    const commands = path.map((position, index): Command => ({ letter: index > 0 ? "L" : "M", positions: [position] }));
    return isRing(kind) ? [...commands.slice(0, -1), CLOSE] : commands;
  });
}

function curveCommands(curves: readonly unknown[]): Command[] {
  let pen: Position | undefined;
  return Array.from(curves).flatMap((curve, index): Command[] => {
    const [start, ...positions] = Array.isArray(curve) && Array.isArray(curve[0]) ? readVertices(curve) : [];
    if (!start || positions.length !== 3) throw new GeometryError(`curve ${index} must be an array of 4 positions`);
    const move: Command[] = pen && samePlace(pen, start) ? [] : [{ letter: "M", positions: [start] }];
    pen = positions[2];
    return [...move, { letter: "C", positions }];
  });
}

/** The steps are taken between rounded positions, so rounding does not add up along the path. */
function compacted(commands: Command[], round: (value: number) => number): string {
  let [text, implied, lastNumber] = ["", "", ""];
  let pen = [0, 0];
  let start = pen;
  for (const { letter, positions } of commands) {
    let name = letter.toLowerCase();
    let steps = positions.flatMap(([x, y]) => [round(x! - pen[0]!), round(y! - pen[1]!)]);
    if (name === "l" && steps[1] === 0) [name, steps] = ["h", [steps[0]!]];
    else if (name === "l" && steps[0] === 0) [name, steps] = ["v", [steps[1]!]];
    if (name !== implied) [text, lastNumber] = [text + name, ""];
    for (const step of steps) {
      const number = String(step).replace(/^(-?)0\./, "$1.");
      const standsApart = lastNumber === "" || step < 0 || (number.startsWith(".") && lastNumber.includes("."));
      text += standsApart ? number : ` ${number}`;
      lastNumber = number;
    }
    implied = name === "m" ? "l" : name;
    pen = positions.at(-1) ?? start;
    if (name === "m") start = pen;
  }
  return text;
}
