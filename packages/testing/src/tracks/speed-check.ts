import type { Report } from "./report.ts";
import type { TrackPoint } from "./track.ts";

const METRES_A_DEGREE = 111_195;
/** Over a longer step, the straight line is too much shorter than the way. */
const LONGEST_STEP_S = 60;
const MOST_DEVICES = 1024;
const LEAST = { steps: 3, metres: 100, ratio: 1.7 };

/** Compares speeds that state no unit, and so count as m/s, with the way that the positions cover. */
export class SpeedCheck {
  readonly #last = new Map<string | undefined, TrackPoint>();
  #line = 0;
  #steps = 0;
  #claimed = 0;
  #covered = 0;

  add(point: TrackPoint): void {
    const last = this.#last.get(point.device);
    if (last || this.#last.size < MOST_DEVICES) this.#last.set(point.device, point);
    if (!last?.speed || !point.speed) return;
    const seconds = (point.timeMs - last.timeMs) / 1000;
    if (seconds <= 0 || seconds > LONGEST_STEP_S) return;
    const east = (point.longitude - last.longitude) * Math.cos((point.latitude * Math.PI) / 180);
    const north = point.latitude - last.latitude;
    // A position that is only repeated says nothing of the way.
    if ((east === 0 && north === 0) || Math.abs(point.longitude - last.longitude) > 180) return;
    this.#line ||= last.line;
    this.#steps++;
    this.#claimed += ((last.speed + point.speed) / 2) * seconds;
    this.#covered += Math.sqrt(east * east + north * north) * METRES_A_DEGREE;
  }

  end(report: Report): void {
    const ratio = this.#claimed / this.#covered;
    if (this.#steps < LEAST.steps || this.#covered < LEAST.metres || ratio < LEAST.ratio) return;
    report.warn(
      this.#line,
      `the speeds are read as m/s, and are ${ratio.toFixed(1)} times what the positions show`,
      'km/h gives 3.6, mph 2.2 and knots 1.9; put the unit in the name, as in "speed (km/h)" or "speed_kn"',
    );
  }
}
