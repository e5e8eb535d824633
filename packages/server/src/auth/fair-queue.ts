/**
 * Takes turns among accounts, and within an account among addresses. So a flood delays another account, or another
 * address of its own account, by one item a round, and only ever fills its own places.
 */
export class FairQueue<T> {
  readonly #accounts = new Map<object, Map<string, T[]>>();
  readonly #mostAddresses: number;
  readonly #mostEach: number;

  constructor(mostAddresses: number, mostEach: number) {
    this.#mostAddresses = mostAddresses;
    this.#mostEach = mostEach;
  }

  /** False if there is no room. */
  add(account: object, address: string, item: T): boolean {
    const lanes = this.#accounts.get(account) ?? new Map<string, T[]>();
    const lane = lanes.get(address) ?? [];
    if (lane.length === 0 ? lanes.size >= this.#mostAddresses : lane.length >= this.#mostEach) return false;
    lane.push(item);
    this.#accounts.set(account, lanes.set(address, lane));
    return true;
  }

  take(): T | undefined {
    const first = this.#accounts.entries().next();
    if (first.done) return undefined;
    const [account, lanes] = first.value;
    const [address, lane] = lanes.entries().next().value!;
    const item = lane.shift();
    // A map keeps the order of insertion: this sends both to the back.
    lanes.delete(address);
    if (lane.length > 0) lanes.set(address, lane);
    this.#accounts.delete(account);
    if (lanes.size > 0) this.#accounts.set(account, lanes);
    return item;
  }
}
