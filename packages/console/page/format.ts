export function formatCount(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

export function formatDistance(metres: number): string {
  const [amount, unit] = metres < 1000 ? [metres, "m"] : [metres / 1000, "km"];
  return `${amount.toLocaleString("en", { maximumFractionDigits: amount < 100 ? 1 : 0 })} ${unit}`;
}

export function formatDuration(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  const parts = [
    [Math.floor(seconds / 86_400), "d"],
    [Math.floor(seconds / 3600) % 24, "h"],
    [Math.floor(seconds / 60) % 60, "min"],
    [seconds % 60, "s"],
  ] as const;
  const first = parts.findIndex(([amount]) => amount > 0);
  if (first < 0) return "0 s";
  const largest = parts.slice(first, first + 2).filter(([amount]) => amount > 0);
  return largest.map((part) => part.join(" ")).join(" ");
}

/** In the browser's zone. */
export function formatTime(time: number): string {
  return new Date(time).toLocaleTimeString("en-GB");
}

export function formatDateTime(time: number): string {
  const day = { day: "numeric", month: "short", year: "numeric" } as const;
  return `${new Date(time).toLocaleDateString("en-GB", day)}, ${formatTime(time)}`;
}

/** Six decimals are a tenth of a metre. */
export function roundDegrees(degrees: number): number {
  return Number(degrees.toFixed(6));
}

export function messageOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}
