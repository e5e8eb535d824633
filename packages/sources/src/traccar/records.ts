import { type Cancel, type Data, equals, getKey, isArray, isObject } from "@geosapl/engine";
import type { Json, JsonArray, JsonObject } from "@geosapl/engine";
import type { Listener } from "../net/poll.ts";
import type { Polls } from "./polls.ts";
import { isList } from "./schema.ts";

/** Up to this many are asked for one by one, so that a few fences do not cost the whole list. */
const MOST_SINGLE = 8;

/** An array that is no list of records is remembered too, or each of its readers would go through it. */
const indexes = new WeakMap<JsonArray, Map<Data, JsonObject> | undefined>();

function indexOf(list: Json): Map<Data, JsonObject> | undefined {
  if (!isArray(list)) return undefined;
  if (!indexes.has(list)) {
    indexes.set(list, isList(list) ? new Map(list.map((item) => [getKey(item, "id"), item])) : undefined);
  }
  return indexes.get(list);
}

/** The devices or the geofences of one server, by id. */
export class Records {
  /** How many readers each id has that is asked for by itself. */
  readonly #singles = new Map<number, number>();

  constructor(
    private readonly path: string,
    private readonly polls: Polls,
  ) {}

  /** The listener hears of every poll. An unchanged record is the same object. */
  follow(id: number, intervalMs: number, listener: Listener<JsonObject>): Cancel {
    let last: JsonObject | undefined;
    const steady: Listener<JsonObject> = {
      value: (record) => listener.value((last = last && equals(last, record) ? last : record)),
      down: (cause) => listener.down(cause),
    };
    if (!this.#singles.has(id) && this.#singles.size >= MOST_SINGLE) return this.#fromList(id, intervalMs, steady);

    this.#singles.set(id, (this.#singles.get(id) ?? 0) + 1);
    const cancel = this.#byItself(id, intervalMs, steady);
    return () => {
      cancel();
      const left = this.#singles.get(id)! - 1;
      if (left > 0) this.#singles.set(id, left);
      else this.#singles.delete(id);
    };
  }

  #byItself(id: number, intervalMs: number, listener: Listener<JsonObject>): Cancel {
    const path = `${this.path}/${id}`;
    return this.polls.follow(path, {
      intervalMs: () => intervalMs,
      down: (cause) => listener.down(cause),
      value(record) {
        if (isObject(record) && getKey(record, "id") === id) listener.value(record);
        else listener.down(new Error(`Traccar's answer to ${path} is not a record with that id`));
      },
    });
  }

  // An administrator may read more than the list holds.
  #fromList(id: number, intervalMs: number, listener: Listener<JsonObject>): Cancel {
    let cancelSingle: Cancel | undefined;
    let isCancelled = false;
    const dropSingle = (): void => {
      cancelSingle?.();
      cancelSingle = undefined;
    };
    const cancelList = this.polls.follow(this.path, {
      intervalMs: () => intervalMs,
      down(cause) {
        dropSingle();
        listener.down(cause);
      },
      value: (list) => {
        const record = indexOf(list)?.get(id);
        if (record) {
          dropSingle();
          listener.value(record);
        } else {
          cancelSingle ??= this.#byItself(id, intervalMs, listener);
          // The listener may have cancelled on the value that it was just given.
          if (isCancelled) dropSingle();
        }
      },
    });
    return () => {
      isCancelled = true;
      cancelList();
      dropSingle();
    };
  }
}
