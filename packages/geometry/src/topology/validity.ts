import { GeometryError } from "../error.ts";
import { type Figure, pathsOf } from "../figure.ts";
import { type GeometryInput, prepare, Shape } from "../shape.ts";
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
  return withinTimeLimit([shape], () => shape.parts.every(({ jsts }) => isSimpleGeometry(jsts)));
}

/** Whether each line ends where it starts. Points are closed, an empty line is not, and other types are an error. */
export function isClosed(geometry: GeometryInput): boolean {
  const { figure } = prepare(geometry);
  if (figure.type.endsWith("Point")) return true;
  if (!figure.type.endsWith("LineString")) throw new GeometryError(`expected lines or points, got a ${figure.type}`);
  const lines = pathsOf(figure);
  return lines.length > 0 && lines.every((line) => line.length > 0 && line[0] === line.at(-2) && line[1] === line.at(-1));
}
