import { addTo, getOrAdd, groupBy } from '../../../base/collections';
import { EARTH_RADIUS, metresBetween, RADIANS } from '../../../base/geo';
import type { Stop } from '../../../schedule/network';
import type { GtfsColumn } from '../../../schedule/table';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck, ScheduleFinding } from '../check';
import { aboutStop, stopLabel } from './subjects';

/** In metres, by location_type. */
const REACH = [2, 100];

const DUPLICATE_STOPS: Rule = {
  code: 'DuplicateStops',
  severity: 'Information',
  explanation: `Two stops have the same name and lie within ${REACH[0]} m of each other, or two stations within ${REACH[1]} m. Platforms with different codes are no duplicates, and those of one station without make one issue.`,
  fix: 'Merge them. If they are different platforms, give each its own coordinates or platform_code.',
};

export const DUPLICATE_STOPS_CHECK: ScheduleCheck = {
  rules: [DUPLICATE_STOPS],
  suitsLoneStops: true,
  run(schedule, report, { maxIssues }) {
    let listed = 0;
    // A pile of stops on one spot makes very many pairs, so those beyond the cap are only counted.
    const reportPairs = (stop: Stop, twins: readonly Stop[], count: number): void => {
      let at = 0;
      for (; at < count && listed < maxIssues; at++, listed++)
        report(DUPLICATE_STOPS, () => describe(twins[at], stop));
      if (at < count) report(DUPLICATE_STOPS, () => describe(twins[at], stop), count - at);
    };
    const candidates = [...schedule.stopsById.values()].filter(
      (stop) => stop.located && stop.locationType in REACH,
    );
    for (const all of groupBy(candidates, (stop) => `${stop.locationType} ${stop.name}`).values()) {
      if (all.length < 2) continue;
      const namesakes = withoutFellowPlatforms(
        all,
        schedule.table('stops.txt').column('platform_code'),
        report,
      );
      const reach = REACH[namesakes[0].locationType];
      const grid = new Map<number, Stop[][]>();
      for (const pile of groupBy(namesakes, (stop) => `${stop.latitude} ${stop.longitude}`).values()) {
        const cell = cellOf(pile[0], reach);
        pile.forEach((stop, earlier) => reportPairs(stop, pile, earlier));
        for (const step of NEIGHBOURS) {
          for (const other of grid.get(cell + step) ?? [])
            if (distance(pile[0], other[0]) < reach)
              for (const stop of pile) reportPairs(stop, other, other.length);
        }
        addTo(grid, cell, pile);
      }
    }
  },
};

/** Of the platforms that share a station, or only a spot, the first stands for the others near it. */
function withoutFellowPlatforms(namesakes: Stop[], codes: GtfsColumn, report: ReportIssue): Stop[] {
  const fellows = new Map<Stop | null, { first: Stop; byCode: Map<string, Stop> }[]>();
  return namesakes.filter((stop) => {
    const code = codes.text(stop.row);
    if (stop.locationType !== 0 || (!stop.parent && code === '')) return true;
    const spots = getOrAdd(fellows, stop.parent, () => []);
    const spot = spots.find(({ first }) => distance(first, stop) < REACH[0]);
    if (!spot) return spots.push({ first: stop, byCode: new Map([[code, stop]]) }) > 0;
    const twin = getOrAdd(spot.byCode, code, () => stop);
    if (twin !== stop) report(DUPLICATE_STOPS, () => describe(twin, stop), 1, stop.parent ?? twin);
    return false;
  });
}

/** Far-off cells may share a number, which costs only a comparison. */
const STRIDE = 1021;
const STEPS = [-1, 0, 1];
const NEIGHBOURS = STEPS.flatMap((x) =>
  STEPS.flatMap((y) => STEPS.map((z) => (x * STRIDE + y) * STRIDE + z)),
);

/** Cells are cubes in space, so the poles and the date line need no care. */
function cellOf({ latitude, longitude }: Stop, size: number): number {
  const radius = EARTH_RADIUS / size;
  const ring = radius * Math.cos(latitude * RADIANS);
  const x = Math.floor(ring * Math.cos(longitude * RADIANS));
  const y = Math.floor(ring * Math.sin(longitude * RADIANS));
  return (x * STRIDE + y) * STRIDE + Math.floor(radius * Math.sin(latitude * RADIANS));
}

const distance = (a: Stop, b: Stop): number =>
  metresBetween(a.latitude, a.longitude, b.latitude, b.longitude);

function describe(stop: Stop, twin: Stop): ScheduleFinding {
  return {
    ...aboutStop(stop, twin),
    details: `${stopLabel(stop)} and ${stopLabel(twin)} are ${distance(stop, twin).toFixed(1)} m apart.`,
  };
}
