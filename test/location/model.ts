// What docs/location.md promises, computed slowly from all that has happened. It imports nothing of the product.
// The world is a line along the equator, in steps of 0.0001 degrees. A fence is a list of stretches [west, east] of it.

const METRES_A_STEP = 11.131949079327358;

/** Gives each fix a time and a moment. */
function fixesOf(events) {
  const fixes = [];
  let isAfterOutage = false;
  for (const event of events) {
    if (event.isOutage) {
      isAfterOutage = true;
      continue;
    }
    const { time, wall, arrival, x, accuracy, altitude } = event;
    const last = fixes.at(-1);
    const isDated = time !== undefined;
    const isSameTime = isDated && last?.isDated && last.time === time;
    const ahead = isDated ? time - wall : 0;
    const takenAt = Math.min(arrival + Math.min(0, ahead), isSameTime ? last.takenAt : Infinity);
    fixes.push({ x, accuracy, altitude, time: time ?? wall, isDated, ahead, arrival, takenAt, isAfterOutage });
    isAfterOutage = false;
  }
  return { fixes, isInterrupted: isAfterOutage };
}

function believedOf(events, { maxClockSkewMs = 60_000, maxAccuracyM, maxSpeedMps }) {
  const { fixes, isInterrupted: endsInOutage } = fixesOf(events);
  const believed = [];
  let [anchor, isInterrupted] = [undefined, false];
  for (const fix of fixes) {
    isInterrupted ||= fix.isAfterOutage;
    const elapsed = !anchor ? 1 : fix.isDated && anchor.isDated ? fix.time - anchor.time : fix.takenAt - anchor.takenAt;
    if (elapsed < 0 && -elapsed <= anchor.ahead) isInterrupted = true;
    if (elapsed < 0 || fix.ahead > maxClockSkewMs) continue;
    if (maxAccuracyM !== undefined && !(fix.accuracy <= maxAccuracyM)) continue;
    const metres = anchor ? Math.abs(fix.x - anchor.x) * METRES_A_STEP : 0;
    if (metres > ((maxSpeedMps ?? Infinity) * (elapsed || 1000)) / 1000) continue;
    if (elapsed > 0) anchor = fix;
    believed.push({ ...fix, isAfterOutage: isInterrupted });
    isInterrupted = false;
  }
  return { believed, anchor, isInterrupted: isInterrupted || endsInOutage };
}

/** true, false or "doubt". Edges lie half a step beyond the ends of a stretch. */
function locate({ stretches, ceiling }, fix, marginM, certain) {
  if (certain && fix.accuracy === undefined) return "doubt";
  if (fix.altitude > ceiling) return false;
  const covers = (x) => stretches.some(([west, east]) => x >= west && x <= east);
  const edges = stretches.flatMap(([west, east]) => [
    ...(covers(west - 1) ? [] : [west - 0.5]),
    ...(covers(east + 1) ? [] : [east + 0.5]),
  ]);
  const toEdgeM = Math.min(...edges.map((edge) => Math.abs(fix.x - edge))) * METRES_A_STEP;
  if (certain && toEdgeM <= fix.accuracy) return "doubt";
  if (!covers(fix.x) && toEdgeM > marginM) return false;
  return ceiling !== undefined && fix.altitude === undefined ? "doubt" : true;
}

/** What `location.inside` is: true, false, or "error". */
export function inside(events, fence, options, { now, wall }) {
  const { maxAgeMs, dwellMs = 0, exitMarginM = 0, certain = false, confirmDwell = false } = options;
  const { believed, anchor, isInterrupted } = believedOf(events, options);
  const newest = believed.at(-1);
  if (!newest || isInterrupted || now - newest.takenAt > maxAgeMs) return "error";
  if (newest.isDated && wall - newest.time > maxAgeMs + 1000) return "error";

  let [stay, hasEntered, located, lastBreak] = [[], false, false, -Infinity];
  believed.forEach((fix, index) => {
    if (fix.isAfterOutage || (index > 0 && fix.arrival - believed[index - 1].takenAt > maxAgeMs)) {
      [stay, hasEntered, lastBreak] = [[], false, fix.arrival];
    }
    const marginM = hasEntered ? exitMarginM : 0;
    located = locate(fence, fix, marginM, certain);
    hasEntered = located === "doubt" ? hasEntered && locate(fence, fix, marginM, false) === true : located;
    stay = located === true ? [...stay, fix] : [];
  });
  if (located !== true) return located === "doubt" ? "error" : false;
  if (dwellMs === 0) return true;

  const least = (measure) => Math.min(...stay.map(measure));
  const firstTime = least(({ time }) => time);
  if (confirmDwell) {
    return anchor.arrival - stay[0].arrival >= dwellMs && (!anchor.isDated || anchor.time - firstTime >= dwellMs);
  }
  // From the first arrival, or from earlier as far as the fixes' own times show, but never from before a break.
  const shown = firstTime + least(({ arrival, time, ahead }) => arrival - time + Math.max(0, ahead));
  const earliest = Math.max(
    least(({ takenAt }) => takenAt),
    lastBreak,
  );
  return now - Math.min(stay[0].arrival, Math.max(shown, earliest)) >= dwellMs;
}
