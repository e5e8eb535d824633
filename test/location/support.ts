import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, openPdp } from "../support/pdp.ts";
import { radio } from "../support/script.ts";
import { steppedClock } from "../support/stepped-clock.ts";

export const polygon = (...ring) => ({ type: "Polygon", coordinates: [[...ring, ring[0]]] });
export const square = (x, y, d) => polygon([x - d, y - d], [x + d, y - d], [x + d, y + d], [x - d, y + d]);
export const feature = (geometry, properties = {}) => ({ type: "Feature", geometry, properties });
export const collection = (...features) => ({ type: "FeatureCollection", features });

export const YARD = square(10, 50, 0.01);
export const IN = { lon: 10, lat: 50 };
export const OUT = { lon: 10.5, lat: 50 };
/** Another place well inside the yard for each step, as from a van that moves about. */
export const wander = (step) => ({ lon: 10 + 0.004 * Math.sin(step / 40), lat: 50 + 0.004 * Math.cos(step / 55) });

/**
 * A PDP whose decision holds the value of `expression`, on a clock and a radio that the test drives.
 * `value` gives that value, or the code of its error.
 */
export async function site(expression, { config = {}, yard = YARD, ...options } = {}) {
  const filesOf = (given) => ({
    ...(given.expression && { "p.sapl": `policy "p" permit transform ${given.expression}` }),
    ...(given.config && { "pdp.json": JSON.stringify({ variables: { LOCATION_CONFIG: given.config } }) }),
    ...(given.yard && { "fences/yard.geojson": JSON.stringify(given.yard) }),
  });
  const directory = folderWith(filesOf({ expression, config, yard }));
  const [clock, { library, listeners }] = [steppedClock(), radio()];
  const pdp = await openPdp({ directory, watch: false, clock, libraries: [library], ...options });
  const asking = (subject, resource = null) => ({ subject, action: "open", resource });
  const valueOf = ({ decision, resource, code }) => (decision === "PERMIT" ? resource : code);
  return {
    pdp,
    clock,
    listeners,
    asking,
    explain: (subject = { device: "van" }, resource) => pdp.explain(asking(subject, resource)),
    value: async (subject = { device: "van" }, resource) => valueOf(await pdp.explain(asking(subject, resource))),
    /** Each value from now on, in a list that grows. */
    async values(subject = { device: "van" }, resource) {
      const seen = Object.defineProperty([], "stop", {
        value: pdp.decideExplained(asking(subject, resource)).subscribe((each) => seen.push(valueOf(each))),
      });
      await Promise.resolve();
      return seen;
    },
    /** The van reports `count` times, once in `everyMs`. */
    drive(count, placeAt, everyMs = 1000, id = "van") {
      for (let step = 0; step < count; step++) {
        clock.advance(everyMs);
        pdp.report(id, { time: clock.now(), ...placeAt(step) });
      }
    },
    edit(given) {
      for (const [name, text] of Object.entries(filesOf(given))) writeFileSync(join(directory, name), text);
      return pdp.reload();
    },
  };
}

export const inside = (options = {}, fence = "fences.yard") =>
  `subject.<location.inside(${fence}, ${JSON.stringify(options)})>`;
