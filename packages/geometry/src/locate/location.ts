export const EXTERIOR = 0;
export const INTERIOR = 1;
export const BOUNDARY = 2;

/** Where a point lies, seen from a geometry. */
export type Location = typeof EXTERIOR | typeof INTERIOR | typeof BOUNDARY;

/** Below this many edges, a scan is as quick as an index. */
export const FEWEST_INDEXED_EDGES = 32;

/** An index costs several scans to build, so only what is asked again and again gets one. */
export const SCANS_BEFORE_INDEX = 4;
