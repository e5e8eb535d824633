/** Passes the first value on at once, and then the latest one in each interval. */
export function throttle<Value>(ms: number, use: (value: Value) => void): (value: Value) => void {
  let isResting = false;
  let waiting: [Value] | undefined;
  const offer = (value: Value): void => {
    waiting = isResting ? [value] : undefined;
    if (isResting) return;
    isResting = true;
    use(value);
    window.setTimeout(() => {
      isResting = false;
      if (waiting) offer(waiting[0]);
    }, ms);
  };
  return offer;
}
