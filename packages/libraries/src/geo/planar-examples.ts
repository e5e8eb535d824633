// Geometries for the examples of the planar functions, as SAPL text.

export const SQUARE = '{"type": "Polygon", "coordinates": [[[0, 0], [10, 0], [10, 10], [0, 10], [0, 0]]]}';
export const NEXT_SQUARE = '{"type": "Polygon", "coordinates": [[[10, 0], [20, 0], [20, 10], [10, 10], [10, 0]]]}';
export const SHIFTED_SQUARE = '{"type": "Polygon", "coordinates": [[[5, 0], [15, 0], [15, 10], [5, 10], [5, 0]]]}';
export const CENTRE = '{"type": "Point", "coordinates": [5, 5]}';
export const ON_EDGE = '{"type": "Point", "coordinates": [10, 5]}';
export const OUTSIDE = '{"type": "Point", "coordinates": [13, 14]}';
export const LEAVING = '{"type": "LineString", "coordinates": [[5, 5], [15, 5]]}';

export function bagOf(...members: string[]): string {
  return `{"type": "GeometryCollection", "geometries": [${members.join(", ")}]}`;
}
