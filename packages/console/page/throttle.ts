/** Runs the action at once, and then at most once in each interval. The last call is never dropped. */
export function throttle(ms: number, action: () => void): () => void {
  let isResting = false;
  let isOwed = false;
  const call = (): void => {
    isOwed = isResting;
    if (isResting) return;
    isResting = true;
    action();
    window.setTimeout(() => {
      isResting = false;
      if (isOwed) call();
    }, ms);
  };
  return call;
}
