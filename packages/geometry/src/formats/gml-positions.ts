import type { Position } from "geojson";
import { type Crs, resolveCrs } from "../crs/crs.ts";
import { Budget, checkSize, readNumber, readNumbers, readPosition, readTuples } from "./positions.ts";
import { reproject } from "./reproject.ts";
import { at, fault } from "./source.ts";
import { childrenNamed, onlyChild, plainText, type XmlElement } from "./xml.ts";

/** What an element inherits from those around it. */
export interface Scope {
  /** The nearest element with an `srsName`. */
  readonly named?: XmlElement | undefined;
  readonly dimension?: number | undefined;
}

export function enter(outer: Scope, element: XmlElement): Scope {
  const { srsName, srsDimension, dimension } = element.attributes;
  const declared = (srsDimension ?? dimension)?.trim();
  if (declared !== undefined && declared !== "2" && declared !== "3") {
    throw fault(element, "srsDimension must be 2 or 3");
  }
  return { named: srsName?.trim() ? element : outer.named, dimension: declared ? Number(declared) : outer.dimension };
}

/** Reads the elements that hold numbers, into longitude and latitude where an `srsName` applies. */
export class GmlPositions {
  readonly budget = new Budget();
  readonly #systems = new Map<string, Crs>();

  read(element: XmlElement, outer: Scope): Position[] {
    const scope = enter(outer, element);
    const crs = scope.named && this.#crs(scope.named);
    const positions = asWritten(element, scope.dimension, crs);
    this.budget.addVertices(positions.length, element);
    return crs ? reproject(positions, crs, crs.usesAuthorityOrder && crs.northingFirst, element) : positions;
  }

  /** The ring of a box, which is a rectangle in its own system. */
  box(corners: XmlElement[], box: XmlElement, scope: Scope): Position[] {
    const crs = scope.named && this.#crs(scope.named);
    const [lower, upper, third] = corners.flatMap((corner) => asWritten(corner, scope.dimension, crs));
    if (!lower || !upper || third) throw fault(box, `<${box.name}> needs 2 corners`);
    const [x, y] = crs?.usesAuthorityOrder && crs.northingFirst ? [1, 0] : [0, 1];
    const [west, south, east, north] = [lower[x]!, lower[y]!, upper[x]!, upper[y]!];
    if (west > east || south > north) throw fault(box, "the lower corner lies east or north of the upper corner");
    this.budget.addVertices(5, box);
    const ring = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ];
    return crs ? reproject(ring, crs, false, box) : ring;
  }

  #crs(named: XmlElement): Crs {
    const name = named.attributes.srsName!;
    if (!this.#systems.has(name))
      this.#systems.set(
        name,
        at(named, () => resolveCrs(name.trim())),
      );
    return this.#systems.get(name)!;
  }
}

function asWritten(element: XmlElement, dimension: number | undefined, crs: Crs | undefined): Position[] {
  switch (element.name) {
    case "coordinates":
      return readCoordinates(element);
    case "coord": {
      const axes = childrenNamed(element, "Z").length > 0 ? ["X", "Y", "Z"] : ["X", "Y"];
      return [axes.map((axis) => readNumber(plainText(onlyChild(element, axis)).trim(), element, 0))];
    }
    case "posList":
      return readPosList(element, dimension, crs);
    default:
      return [readPosition(plainText(element), element)];
  }
}

function readPosList(element: XmlElement, declared: number | undefined, crs: Crs | undefined): Position[] {
  const numbers = readNumbers(plainText(element), element);
  const count = element.attributes.count === undefined ? undefined : Number(element.attributes.count);
  const size = declared ?? (count && numbers.length === 3 * count ? 3 : (crs?.dimension ?? 2));
  if (numbers.length % size !== 0) {
    throw fault(element, `<posList> has ${numbers.length} numbers, which is no multiple of its dimension, ${size}`);
  }
  const length = numbers.length / size;
  // Some servers count the numbers rather than the positions.
  if (count !== undefined && count !== length && count !== numbers.length) {
    throw fault(element, `<posList> has ${length} positions, which is not what its count says`);
  }
  return Array.from({ length }, (_, index) => numbers.slice(index * size, (index + 1) * size));
}

function readCoordinates(element: XmlElement): Position[] {
  const { decimal = ".", cs = ",", ts = " " } = element.attributes;
  const text = plainText(element);
  if (decimal === "." && cs === "," && ts === " ") return readTuples(text, element);
  if (new Set([decimal, cs, ts]).size < 3 || [decimal, cs, ts].some(({ length }) => length !== 1)) {
    throw fault(element, "decimal, cs and ts must be three different characters");
  }
  const split = (whole: string, by: string): string[] => whole.trim().split(by.trim() === "" ? /\s+/ : by);
  return split(text, ts)
    .filter((tuple) => tuple.trim() !== "")
    .map((tuple, index) => {
      const numbers = split(tuple, cs).map((word) => {
        // Beside a decimal comma, a point may group thousands.
        const number = decimal !== "." && word.includes(".") ? "" : word.trim().replace(decimal, ".");
        return readNumber(number, element, index);
      });
      return checkSize(numbers, element, index);
    });
}
