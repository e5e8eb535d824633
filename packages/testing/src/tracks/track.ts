import type { Diagnostic } from "@geosapl/language";

export interface TrackPoint {
  timeMs: number;
  longitude: number;
  latitude: number;
  /** In metres. */
  accuracy?: number;
  /** In metres. */
  altitude?: number;
  /** In metres a second. */
  speed?: number;
  heading?: number;
  /** If the file names one. */
  device?: string;
  line: number;
}

export const TRACK_ROLES = [
  "time",
  "longitude",
  "latitude",
  "accuracy",
  "altitude",
  "speed",
  "heading",
  "device",
] as const;
export type TrackRole = (typeof TRACK_ROLES)[number];

/** What a hint asks the user to do with the options. Its text names the command's flags, which a page does not have. */
export type TrackRemedy = "nameColumn" | "nameZone" | "mendZone" | "checkZone" | "nameDateOrder" | "unifyDates";

export interface TrackDiagnostic extends Diagnostic {
  readonly remedy?: TrackRemedy;
}

export interface TrackOptions {
  /** The column, JSON key or GPX element that holds a value, where its name does not tell. */
  columns?: Partial<Record<TrackRole, string>>;
  /** For times that state no offset: an IANA name or an offset. */
  timeZone?: string;
  dateOrder?: "dmy" | "mdy";
  onWarning?(diagnostic: Diagnostic): void;
}

/** Takes the text of one format piece by piece. Lines end in "\n" alone. */
export interface FormatReader {
  write(text: string): void;
  end(): void;
}

export const TRACK_LIMITS = {
  /** Characters in a line, a CSV row, a JSON record or what stands between two XML tags. */
  characters: 1_048_576,
  nesting: 64,
  titleRows: 100,
  /** Positions and times stand apart in a GeoJSON line, so one line is held whole. */
  linePositions: 4_000_000,
} as const;
