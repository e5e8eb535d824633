// What the page and its server say to each other: JSON over the WebSocket at /socket, and two uploads.
import type { Explanation } from "@geosapl/engine";
import type { Diagnostic } from "@geosapl/language";
import type { FeatureCollection } from "geojson";

export type LonLat = [longitude: number, latitude: number];

/** `sandbox` has no network and no secrets. `live` hears the real sources, and only ever runs the policies on disk. */
export type Mode = "sandbox" | "live";

export type Request =
  /** `subscription` is JSON text, so that large integers stay exact. */
  | { type: "ask"; subscription: string; mode: Mode }
  | Move
  /** Sandbox: what the device and its source do from now on. */
  | { type: "signal"; device: string; signal: "reporting" | "silent" | "down" }
  /** Sandbox: its clock, which otherwise keeps the real pace, jumps ahead. */
  | { type: "wait"; ms: number }
  /** Sandbox: try this text in place of a document's. Null goes back to the disk's. */
  | { type: "edit"; file: string; text: string | null };

/** Sandbox: the device goes here, and keeps reporting so until it is silenced. */
export interface Move {
  type: "move";
  device: string;
  position: LonLat;
  /** Null states none. If absent, it stays as it was, and so does the altitude. */
  accuracy?: number | null;
  altitude?: number | null;
}

export type Notice = FolderNotice | StateNotice | EditNotice | RefusalNotice;

/** Sent on connection, after each change on disk, and when an attribute gives another fence. */
export interface FolderNotice {
  type: "folder";
  name: string;
  /** `file` is relative to the folder, as in diagnostics and traces. Credentials in a text are masked. */
  documents: { file: string; text: string }[];
  fences: { name: string; features: FeatureCollection }[];
  /** Why the folder cannot be loaded. Its last good state, if any, decides. */
  errors: Diagnostic[];
  warnings: Diagnostic[];
  /** Subscriptions to start from, such as those of the folder's tests, as JSON text. */
  examples: { label: string; subscription: string }[];
}

/** Sent whenever any of it changes, and at least once a second. */
export interface StateNotice {
  type: "state";
  /** Which `ask` of the connection this answers, counted from 1, refused ones too. 0 before any is accepted. */
  ask: number;
  mode: Mode;
  /** By the mode's clock, in milliseconds since the epoch. */
  now: number;
  /** That of the latest evaluation. Absent while an attribute has no value yet. */
  explanation?: Explanation;
  devices: DeviceState[];
  /** The decision's changes since the last `ask`, the newest 200, oldest first. */
  timeline: { time: number; decision: Explanation["decision"]; reason: string }[];
  /** What the viewer should know: why nothing decides, or what stands in for a source that the sandbox lacks. */
  notes?: string[];
}

/** A device that the policies read. In the sandbox, a new one starts inside a fence if there is one. */
export interface DeviceState {
  id: string;
  label: string;
  signal: "reporting" | "silent" | "down";
  /** The application reports it, so it has no source that could be down. */
  isReported?: boolean;
  /** Why its position is not known, or why the policies do not believe it. */
  error?: string;
  /** The last known one, also when it is too old. */
  fix?: { position: LonLat; time: number; accuracy?: number; altitude?: number };
  /** It is in a fence, and `location.inside` is false until then. */
  dwellEndsAt?: number;
  /** Sandbox: the lowest limit that the policies set. A move takes the time that this needs. */
  maxSpeedMps?: number;
  /** The newest 200, oldest first. */
  trail: LonLat[];
  /** The nearest edge of each fence, nearest first, at most 5. */
  edges: { fence: string; metres: number; inside: boolean }[];
}

/** The answer to an edit. With errors, the text before it stays in force. */
export interface EditNotice {
  type: "edit";
  file: string;
  errors: Diagnostic[];
  warnings: Diagnostic[];
}

export interface RefusalNotice {
  type: "refusal";
  request: Request["type"];
  message: string;
}

/**
 * POST /replay?name=FILE&session=ID[&timeZone=ZONE][&dateOrder=dmy|mdy][&device=ID][&trackDevice=NAME]
 * [&accuracy=METRES] with the file as the body, where the page chose the session's ID and gave it as /socket?session=ID.
 * It runs with the session's subscription and edits.
 * A refused upload is answered with status 400 and `{ error: string }`.
 */
export interface ReplayAnswer {
  points: number;
  /** The track in stretches of one decision, thinned for drawing. */
  stretches: { decision: Explanation["decision"]; reason: string; from: number; to: number; path: LonLat[] }[];
  warnings: string[];
}

/** POST /fence?name=FILE with the file as the body. */
export interface FenceAnswer {
  features: FeatureCollection;
  warnings: string[];
}
