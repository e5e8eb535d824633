import type { JsonObject } from "@geosapl/engine";
import type { Fields } from "../decoders/fields.ts";
import { idText } from "../decoders/ids.ts";
import { describeDevice, type Device } from "../device.ts";
import { type PositionRoute, REPORTED } from "../source.ts";
import { Address } from "./address.ts";
import { Subscription } from "./subscription.ts";
import type { Tracker } from "./tracker.ts";

export interface ServerSettings {
  /** The key that names its devices, such as `mqtt`. */
  readonly kind: string;
  /** One of its devices, as it may be shown. */
  readonly example: JsonObject;
  readonly isOneDevice: boolean;
  readonly fields: Fields | undefined;
}

/** A broker, Traccar server or endpoint as one caller sees it, or the application. It has addresses and subscriptions. */
export class Server {
  readonly addresses = new Map<string, Address>();
  readonly isReported: boolean;
  readonly isOneDevice: boolean;
  readonly fields: Fields | undefined;
  #filters: readonly Subscription[] = [];
  /** Those that are neither up nor down yet. */
  readonly #unsettled = new Set<Subscription>();
  /** Those that are no longer followed, and those that must be up or down before they end. */
  readonly #retiring = new Set<Subscription>();
  readonly #awaited = new Set<Subscription>();
  #isRetirementDue = false;
  /** Some of its devices are not named by their addresses. */
  hasOwnNames = false;
  /** It is Traccar's, which keeps back all fixes behind one that is dated ahead. */
  withholdsFixes = false;
  #lastConnection = "";

  constructor(
    readonly tracker: Tracker,
    readonly key: string,
    readonly settings: ServerSettings,
  ) {
    this.isReported = settings.kind === REPORTED;
    ({ isOneDevice: this.isOneDevice, fields: this.fields } = settings);
  }

  deviceAt(address: string): JsonObject {
    const { kind, example } = this.settings;
    const isNumber = typeof example[kind] === "number" && String(Number(address)) === address;
    return { ...example, [kind]: isNumber ? Number(address) : address };
  }

  /** `addressAt`, for a device that a policy or the configuration names. */
  addressOf(device: Device, route: PositionRoute): Address {
    const address = this.addressAt(route.address);
    if (!address.ownName && idText(device.written[this.settings.kind]) !== route.address) {
      address.ownName = { ...describeDevice(device), ...route.shownKeys };
      this.hasOwnNames = true;
    }
    return address;
  }

  /** Finds or starts it. The caller gives it a payload, a reader or a subscription. */
  addressAt(name: string): Address {
    let address = this.addresses.get(name);
    if (!address) {
      this.addresses.set(name, (address = new Address(this, name)));
      if (this.#filters.length > 0) address.subscriptions = this.#filters.filter((filter) => hears(filter, name));
    }
    return address;
  }

  /** For a reader. Undefined if a followed filter hears the address already. Throws what the source throws. */
  subscribe(address: Address, route: PositionRoute, connection: string): Subscription | undefined {
    const alike = address.subscriptions.filter((each) => each.connection === connection);
    if (alike.some(({ follows, target }) => follows > 0 && target !== address)) return undefined;
    const subscription = alike.find(({ target }) => target === address) ?? this.#open(route, connection, address);
    subscription.readers++;
    return subscription;
  }

  unsubscribe(subscription: Subscription): void {
    subscription.readers--;
    this.#closeIfUnwanted(subscription);
  }

  /** Throws what the source throws. */
  follow(route: PositionRoute, connection: string): Subscription {
    const { address: name, matches } = route;
    const target = matches ? { name, matches } : this.addressAt(name);
    const known = ("matches" in target ? this.#filters : target.subscriptions).find(
      (each) => each.connection === connection && each.target.name === name,
    );
    const subscription = known ?? this.#open(route, connection, target);
    subscription.follows++;
    this.#retiring.delete(subscription);
    this.#updateLimits(subscription);
    return subscription;
  }

  /** It stays open until those that take over are connected, so that no fix falls between them. */
  unfollow(subscription: Subscription): void {
    if (--subscription.follows > 0) return;
    this.#retiring.add(subscription);
    if (this.#isRetirementDue) return;
    this.#isRetirementDue = true;
    // By then the streams of the new policies have subscribed.
    queueMicrotask(() => {
      this.#isRetirementDue = false;
      for (const other of this.#unsettled) if (!this.#retiring.has(other)) this.#awaited.add(other);
      for (const retired of [...this.#retiring]) {
        this.#updateLimits(retired);
        if (!retired.isWorking) this.#endRetired(retired);
      }
      this.#endRetirementIfFree();
    });
  }

  onChange(subscription: Subscription, mayHaveMissed: boolean): void {
    this.tracker.host.batch(() => {
      for (const address of this.#addressesOf(subscription)) address.onSourceChange(mayHaveMissed);
      this.#onSettled(subscription);
    });
  }

  onLagChange(subscription: Subscription): void {
    this.tracker.host.batch(() => {
      for (const address of this.#addressesOf(subscription)) address.onSourceChange(false);
    });
  }

  /** Drops an address that holds nothing, and then the server if it is the last. */
  prune(address: Address): void {
    const { record, ids, subscriptions, name } = address;
    if (record.isKept || record.readers.length > 0 || ids || subscriptions.some(({ target }) => target === address))
      return;
    if (this.addresses.get(name) === address) this.addresses.delete(name);
    this.#dropIfEmpty();
  }

  close(): void {
    this.#retiring.clear();
    for (const filter of this.#filters) filter.close();
    for (const { subscriptions } of this.addresses.values()) for (const each of subscriptions) each.close();
  }

  #open(route: PositionRoute, connection: string, target: Subscription["target"]): Subscription {
    // Thousands of subscriptions share one text.
    if (connection !== this.#lastConnection) this.#lastConnection = connection;
    const subscription = new Subscription(this, this.#lastConnection, target);
    if ("matches" in target) this.#filters = this.#filters.concat(subscription);
    for (const address of this.#addressesOf(subscription))
      address.subscriptions = address.subscriptions.concat(subscription);
    this.#unsettled.add(subscription);
    try {
      subscription.start(route);
    } catch (cause) {
      this.#closeIfUnwanted(subscription);
      throw cause;
    }
    return subscription;
  }

  #closeIfUnwanted(subscription: Subscription): void {
    if (subscription.readers > 0 || subscription.follows > 0 || this.#retiring.has(subscription)) return;
    const addresses = this.#addressesOf(subscription);
    subscription.close();
    if ("matches" in subscription.target) this.#filters = this.#filters.filter((other) => other !== subscription);
    this.tracker.host.batch(() => {
      for (const address of addresses) {
        address.subscriptions = address.subscriptions.filter((other) => other !== subscription);
        address.onSourceChange(!address.isHeard);
        this.prune(address);
      }
      this.#onSettled(subscription);
    });
    this.#dropIfEmpty();
  }

  #onSettled(subscription: Subscription): void {
    this.#unsettled.delete(subscription);
    if (subscription.follows > 0) this.tracker.followed.onChange();
    if (this.#awaited.delete(subscription)) this.#endRetirementIfFree();
  }

  #endRetirementIfFree(): void {
    if (this.#awaited.size > 0 || this.#isRetirementDue || this.#retiring.size === 0) return;
    // A reader that has come since then may have its fix from one that retires, too.
    const isRetiring = (other: Subscription): boolean => this.#retiring.has(other);
    for (const late of this.#unsettled) {
      const { target, isWorking } = late;
      if (isWorking || isRetiring(late) || "matches" in target) continue;
      if (target.subscriptions.some(isRetiring)) this.#awaited.add(late);
    }
    if (this.#awaited.size > 0) return;
    for (const retired of this.#retiring) this.#endRetired(retired);
  }

  #endRetired(subscription: Subscription): void {
    if (this.#retiring.delete(subscription)) this.#closeIfUnwanted(subscription);
  }

  #updateLimits(subscription: Subscription): void {
    for (const address of this.#addressesOf(subscription)) if (address.limit) address.updateLimit();
    this.tracker.enforceAll();
  }

  #addressesOf(subscription: Subscription): Address[] {
    const { target } = subscription;
    return "matches" in target ? [...this.addresses.values()].filter(({ name }) => target.matches(name)) : [target];
  }

  #dropIfEmpty(): void {
    if (this.addresses.size === 0 && this.#filters.length === 0) this.tracker.drop(this);
  }
}

function hears({ target }: Subscription, address: string): boolean {
  return "matches" in target && target.matches(address);
}
