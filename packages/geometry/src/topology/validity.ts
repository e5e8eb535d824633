import { GeometryError } from "../error.ts";
import { type Figure, pathsOf } from "../figure.ts";
import { type GeometryInput, prepare, Shape } from "../shape.ts";
import { runsOf, side, someEdgePair } from "./edge-pairs.ts";
import { invalidPlace, isSimpleGeometry } from "./jsts.ts";
import { faultOf } from "./repair.ts";
import { withinTimeLimit } from "./time-limit.ts";

/** Whether the geometry is valid by the OGC's Simple Features rules. A GeometryCollection is if its members are. */
export function isValid(geometry: GeometryInput): boolean {
  const shape = prepare(geometry);
  const check = (figure: Figure): boolean => {
    if (figure.type === "GeometryCollection") return figure.members.every(check);
    const member = new Shape(figure);
    return (figure.type === "Polygon" ? faultOf(member) : invalidPlace(member.jsts)) === undefined;
  };
  return withinTimeLimit([shape], () => check(shape.figure));
}

/** Whether no line or ring crosses or touches itself, lines meet only at their ends, and no point repeats. */
export function isSimple(geometry: GeometryInput): boolean {
  const shape = prepare(geometry);
  return withinTimeLimit([shape], () =>
    shape.parts.every((part) => !retraces(part.figure) && isSimpleGeometry(part.jsts)),
  );
}

/** Whether lines draw a stretch twice, which jsts overlooks if it reaches from end to end. */
function retraces(figure: Figure): boolean {
  if (!figure.type.endsWith("LineString")) return false;
  const runs = runsOf(pathsOf(figure));
  return someEdgePair(runs, runs, 0, (p, i, q, j) => {
    const sharesRange = (axis: number): boolean => {
      const [own, other] = [
        [p[i + axis]!, p[i + 2 + axis]!],
        [q[j + axis]!, q[j + 2 + axis]!],
      ];
      return Math.max(Math.min(...own), Math.min(...other)) < Math.min(Math.max(...own), Math.max(...other));
    };
    return side(p, i, q, j) === 0 && side(p, i, q, j + 2) === 0 && (sharesRange(0) || sharesRange(1));
  });
}

/** Whether each line ends where it starts. Points are closed, an empty line is not, and other types are an error. */
export function isClosed(geometry: GeometryInput): boolean {
  const { figure } = prepare(geometry);
  if (figure.type.endsWith("Point")) return true;
  if (!figure.type.endsWith("LineString")) throw new GeometryError(`expected lines or points, got a ${figure.type}`);
  const lines = pathsOf(figure);
  return (
    lines.length > 0 && lines.every((line) => line.length > 0 && line[0] === line.at(-2) && line[1] === line.at(-1))
  );
}
