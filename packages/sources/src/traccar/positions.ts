import { type Cancel, type Data, equals, getKey, type Host, type JsonObject } from "@geosapl/engine";
import type { Listener } from "../net/poll.ts";
import type { Api } from "./api.ts";
import type { Polls } from "./polls.ts";
import { fixTimeOf, isPositionList } from "./schema.ts";
import { PushSocket } from "./socket.ts";

const PATH = "/api/positions";
/** Traccar keeps a socket open when its token expires or a device is unlinked. Only a request shows either. */
const RECHECK_MS = 5000;

interface Follower {
  readonly id: number;
  readonly intervalMs: number;
  readonly listener: Listener<Data>;
  /** What it was last told. */
  state?: { readonly position: Data } | Error;
  cancelSingle?: Cancel | undefined;
}

/** The latest positions on one server. The polled list says which may be believed, and the socket keeps them current. */
export class Positions {
  readonly #followers = new Map<Data, Set<Follower>>();
  /** By device. Undefined before the first answer. */
  #latest: Map<Data, JsonObject> | Error | undefined;
  /** What was pushed since the list was last asked for, and may be newer than the answer. */
  readonly #pushed = new Map<Data, JsonObject>();
  #intervalMs = Infinity;
  #socket: PushSocket | undefined;
  #cancelList: Cancel | undefined;

  constructor(
    private readonly api: Api,
    private readonly polls: Polls,
    private readonly host: Host,
  ) {}

  /** The listener hears only of changes. */
  follow(id: number, intervalMs: number, listener: Listener<Data>): Cancel {
    const follower: Follower = { id, intervalMs, listener };
    const peers = this.#followers.get(id) ?? new Set();
    this.#followers.set(id, peers.add(follower));
    const isHastier = intervalMs < this.#intervalMs;
    if (isHastier) this.#intervalMs = intervalMs;
    if (!this.#socket) this.#start();
    else if (isHastier) this.polls.refresh(PATH);
    listener.tracker?.setCatchUp(this.#socket!.catchUp);
    this.#update(follower);
    return () => {
      follower.cancelSingle?.();
      peers.delete(follower);
      if (peers.size === 0) this.#followers.delete(id);
      if (this.#followers.size === 0) this.#stop();
    };
  }

  #start(): void {
    this.#socket = new PushSocket(this.api, this.host, {
      // Traccar reads its first message before it starts to listen for us, so a fix in between is never pushed.
      opened: () => this.polls.refresh(PATH),
      positions: (positions) => this.#onPush(positions),
      lost: (cause) => {
        this.#set(cause);
        this.polls.refresh(PATH);
      },
    });
    this.#cancelList = this.polls.follow(PATH, {
      intervalMs: () => {
        const isPushed = this.#socket?.isOpen && this.#latest instanceof Map;
        return isPushed ? Math.max(RECHECK_MS, this.#intervalMs) : this.#intervalMs;
      },
      asking: () => this.#pushed.clear(),
      value: (list) => this.#onList(list),
      down: (cause) => this.#set(cause),
    });
  }

  #stop(): void {
    this.#socket?.close();
    this.#cancelList?.();
    this.#pushed.clear();
    this.#socket = this.#latest = undefined;
    this.#intervalMs = Infinity;
  }

  #onList(list: Data): void {
    if (!isPositionList(list)) {
      this.#set(new Error(`GET ${PATH}: the answer is not a list of positions`));
      return;
    }
    const latest = new Map(list.map((position) => [getKey(position, "deviceId"), position]));
    for (const position of this.#pushed.values()) keepNewer(latest, position);
    this.#set(latest);
  }

  #onPush(positions: readonly JsonObject[]): void {
    this.host.batch(() => {
      for (const position of positions) {
        const id = getKey(position, "deviceId");
        const followers = this.#followers.get(id);
        // The list bounds how many devices are remembered.
        if (!followers && !(this.#latest instanceof Map && this.#latest.has(id))) continue;
        keepNewer(this.#pushed, position);
        if (this.#latest instanceof Map) keepNewer(this.#latest, position);
        for (const follower of followers ?? []) this.#update(follower);
      }
    });
  }

  #set(latest: Map<Data, JsonObject> | Error): void {
    this.#latest = latest;
    this.host.batch(() => {
      this.#intervalMs = Infinity;
      for (const followers of this.#followers.values()) {
        for (const follower of followers) {
          this.#intervalMs = Math.min(this.#intervalMs, follower.intervalMs);
          this.#update(follower);
        }
      }
    });
  }

  #update(follower: Follower): void {
    if (this.#latest === undefined) return;
    const known = this.#latest instanceof Error ? this.#latest : this.#latest.get(follower.id);
    if (known === undefined) {
      follower.cancelSingle ??= this.#askFor(follower);
      return;
    }
    follower.cancelSingle?.();
    follower.cancelSingle = undefined;
    tell(follower, known);
  }

  /** The list leaves out a device that is not linked to the user, never reported, or was silent for 90 days. */
  #askFor(follower: Follower): Cancel {
    const path = `${PATH}?deviceId=${follower.id}`;
    return this.polls.follow(path, {
      intervalMs: () => follower.intervalMs,
      down: (cause) => tell(follower, cause),
      value: (list) => {
        const isOwn = isPositionList(list) && list.every((position) => getKey(position, "deviceId") === follower.id);
        tell(follower, isOwn ? list[0] : new Error(`GET ${path}: the answer is not that device's position`));
      },
    });
  }
}

function keepNewer(positions: Map<Data, JsonObject>, position: JsonObject): void {
  const id = getKey(position, "deviceId");
  const held = positions.get(id);
  if (!held || !isOlder(position, held)) positions.set(id, position);
}

/** In Traccar's order: by the time of the fix, then by arrival. Its database may have rounded a time to the second. */
function isOlder(position: JsonObject, other: JsonObject): boolean {
  const byTime = fixTimeOf(position) - fixTimeOf(other);
  const byArrival = typeof position.id === "number" && typeof other.id === "number" ? position.id - other.id : 0;
  return (Math.abs(byTime) >= 1000 ? byTime : byArrival || byTime) < 0;
}

function tell(follower: Follower, news: JsonObject | Error | undefined): void {
  const { state, listener } = follower;
  if (news instanceof Error) {
    follower.state = news;
    if (!(state instanceof Error && state.message === news.message)) listener.down(news);
  } else if (!state || state instanceof Error || !equals(state.position, news)) {
    follower.state = { position: news };
    listener.value(news);
  }
}
