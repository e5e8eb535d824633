// While a program such as QGIS has a GeoPackage open, what it saves goes to NAME.gpkg-wal. The layout is that of
// "The Write-Ahead Log" in SQLite's "Database File Format".

const [LOG_HEADER_BYTES, FRAME_HEADER_BYTES] = [32, 24];
/** Its lowest bit says that checksums take words as big-endian. */
const MAGIC = 0x377f0682;
/** Where a database says that it keeps a log, and the value that says so. */
const [VERSION_AT, LOGGING] = [18, 2];

/** The database with the transactions that its log has committed, as SQLite would show it. Neither is changed. */
export function withLog(database: Uint8Array, logBytes: Uint8Array | undefined): Uint8Array {
  // Beside a database that keeps none, a log is left over from an earlier file.
  if (!logBytes || logBytes.length < LOG_HEADER_BYTES || database[VERSION_AT] !== LOGGING) return database;
  const log = Buffer.from(logBytes.buffer, logBytes.byteOffset, logBytes.length);
  const pageSize = log.readUInt32BE(8);
  if (log.readUInt32BE(0) >>> 1 !== MAGIC >>> 1 || pageSize < 512 || pageSize % 8 !== 0) return database;

  const word = (at: number): number => (log[3]! & 1 ? log.readUInt32BE(at) : log.readUInt32LE(at));
  let [first, second] = [0, 0];
  const addUp = (start: number, end: number): void => {
    for (let at = start; at < end; at += 8) {
      first = (first + word(at) + second) >>> 0;
      second = (second + word(at + 4) + first) >>> 0;
    }
  };
  const isSumAt = (at: number): boolean => log.readUInt32BE(at) === first && log.readUInt32BE(at + 4) === second;
  addUp(0, 24);
  if (!isSumAt(24)) return database;

  // The log ends at the first frame with another salt or a wrong sum. What follows is old, or is being written.
  const frameBytes = FRAME_HEADER_BYTES + pageSize;
  let [committedEnd, pages] = [0, 0];
  for (let at = LOG_HEADER_BYTES; at + frameBytes <= log.length; at += frameBytes) {
    addUp(at, at + 8);
    addUp(at + FRAME_HEADER_BYTES, at + frameBytes);
    if (log.compare(log, 16, 24, at + 8, at + 16) !== 0 || !isSumAt(at + 16)) break;
    if (log.readUInt32BE(at + 4) > 0) [committedEnd, pages] = [at + frameBytes, log.readUInt32BE(at + 4)];
  }
  if (pages === 0) return database;

  // A size that both files together cannot fill gives a file that is cut short, which its reader refuses.
  const whole = Buffer.alloc(Math.min(pages * pageSize, database.length + log.length));
  whole.set(database.subarray(0, whole.length));
  for (let at = LOG_HEADER_BYTES; at < committedEnd; at += frameBytes) {
    const start = (log.readUInt32BE(at) - 1) * pageSize;
    if (start >= 0 && start < whole.length) log.copy(whole, start, at + FRAME_HEADER_BYTES, at + frameBytes);
  }
  return whole;
}
