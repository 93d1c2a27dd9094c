/** The jobs that draft runs, and measure a day's trust from them or time their calls. */
import { evenSample } from '../../base/collections';
import { recordTrip } from '../calls/tripRecord';
import { setRerunsApart } from '../events/reruns';
import type { Trust } from '../motion/evidence';
import { learnFrom, measureTrust, timeRun } from '../motion/model';
import type { Task } from './job';
import { type DraftOrder, OrderDrafter } from './orders';
import { type PackedRuns, packRuns, type Finished } from './packedRuns';

/** How far a stream can be trusted on a day is measured on this many of its runs. */
export const SAMPLED_RUNS = 60;
/** A route's lessons are drawn from at most this many of a day's runs. More hardly change them. */
const TEACHING_RUNS = 40;

/** Its order has the sample as its only route. */
export const TRUST: Task<DraftOrder, ReturnType<typeof measureTrust>> = {
  name: 'trust',
  *work(order, scene) {
    const drafts = new OrderDrafter(order, scene).draftsOf(0);
    yield;
    return measureTrust(evenSample(drafts, SAMPLED_RUNS).map((make) => make()));
  },
};

export interface Timed {
  runs: PackedRuns;
  /** How many reports the vehicles made, and how many of them named a stop that their coordinates rule out. */
  named: { checked: number; disagreed: number };
  unused: OrderDrafter['unused'];
  /** The positions that trip updates took: a trail and two snapshots each, end to end. */
  claims: number[];
}

export const TIMING: Task<{ drafts: DraftOrder; trust: Trust }, Timed> = {
  name: 'timing',
  bulkOf: ({ runs }) => runs,
  *work({ drafts: order, trust }, scene) {
    const drafter = new OrderDrafter(order, scene);
    const named = { checked: 0, disagreed: 0 };
    const runs: Finished[] = [];
    for (let route = 0; route < order.routes.length; route++) {
      const drafts = drafter.draftsOf(route);
      const teachers = new Map(
        evenSample(drafts.length > 1 ? drafts : [], TEACHING_RUNS).map((make) => [make, make()]),
      );
      const lessons = learnFrom(teachers.values(), trust);
      const own: Finished[] = [];
      for (const make of drafts) {
        yield;
        const draft = teachers.get(make) ?? make();
        named.checked += draft.vehicle.reportCount;
        named.disagreed += draft.vehicle.misnamed;
        timeRun(draft, trust, lessons);
        own.push({ isTentative: draft.isTentative === true, isFragment: false, ...recordTrip(draft) });
      }
      for (const run of setRerunsApart(own.filter(({ isTentative }) => !isTentative))) run.isFragment = true;
      for (const run of own) runs.push(run);
    }
    const places = new Map(scene.trails.map((trail, place) => [trail, place]));
    const claims = drafter.indexes.flatMap((index) =>
      index.allClaims.flatMap(({ trail, first, last }) => [places.get(trail)!, first, last]),
    );
    return { runs: packRuns(runs, places, scene.reader.stream), named, unused: drafter.unused, claims };
  },
};
