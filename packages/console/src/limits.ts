const MIB = 1024 * 1024;

/** docs/console.md lists these for users. */
export const LIMITS = {
  sessions: 16,
  /** Room for the largest document, with its escapes. */
  messageBytes: 8 * MIB,
  waitingRequests: 1000,
  subscriptionCharacters: 256 * 1024,
  waitMs: 24 * 3_600_000,
  /** The longest dwell that a device has behind it when the policies are loaded. */
  headStartMs: 3_600_000,
  devices: 50,
  examples: 50,
  timeline: 200,
  trail: 200,
  edges: 5,
  uploads: 4,
  uploadBytes: 64 * MIB,
  trackPoints: 1_000_000,
  trackDays: 31,
  stretches: 2000,
  /** Of one track, or of all fences together. */
  drawnVertices: 100_000,
  drawnFeatures: 5000,
  diagnostics: 100,
} as const;
