import { serviceDayStart } from '../base/time';
import { alertFeed } from './feeds/alerts';
import { type Listing, listRuns } from './feeds/listing';
import { reportOn } from './feeds/report';
import type { FeedStyle } from './feeds/style';
import { STYLES } from './feeds/styles';
import { HEADER, MESSAGE, Wire } from './feeds/wire';
import {
  completeScenario,
  type Corruption,
  type FaultRates,
  type Scenario,
  type SimulationOptions,
} from './options';
import { damage, planFiles, planTimes, type RecordedFile } from './recording';
import { writeSchedule } from './schedule';
import { buildNetwork } from './world/network';
import { operate, type Run, type Visit } from './world/operation';
import { buildTimetable } from './world/timetable';

export type { SimulationOptions };

/** Times are Unix seconds. Where a stop was not served, they are when the vehicle passed it or would have. */
export interface TrueStop extends Pick<Visit, 'sequence' | 'arrival' | 'departure' | 'outcome'> {
  stopId: string;
  /** `null` on a detour. */
  scheduledArrival: number | null;
  scheduledDeparture: number | null;
}

export interface TrueRun extends Pick<Run, 'serviceDate' | 'vehicleId' | 'fate'> {
  scheduledTripId: string;
  /** Every trip_id that the feed has for it, in order: none, where the feed gives none. */
  tripIds: string[];
  routeId: string;
  directionId: 0 | 1;
  faults: (keyof FaultRates)[];
  stops: TrueStop[];
}

export interface SnapshotFile {
  name: string;
  bytes: Uint8Array;
}

export interface Simulation {
  scenario: Scenario;
  /** The header times of the first and last snapshots. */
  span: { from: number; to: number };
  /** Each from the snapshot before to the snapshot after. */
  outages: { from: number; to: number }[];
  corruptFiles: { name: string; corruption: Corruption }[];
  /** GTFS tables by file name. */
  readonly schedule: Record<string, string>;
  /** The runs listed at some time in the span, each with all its stops, even those outside the span. */
  truth: TrueRun[];
  /** Encodes one file at a time, the same on every call, so that an archive need not fit in memory. */
  snapshots(): Iterable<SnapshotFile>;
}

function trueRun({ run, labels, faults }: Listing, style: FeedStyle): TrueRun {
  const start = run.dayStart + run.trip.start;
  return {
    scheduledTripId: style.scheduledTripId(run.trip),
    tripIds: style.omitsTripIds ? [] : labels.map(style.tripId),
    serviceDate: run.serviceDate,
    routeId: run.trip.pattern.route.id,
    directionId: run.trip.pattern.direction,
    vehicleId: run.vehicleId,
    fate: run.fate,
    faults,
    stops: run.visits.map(({ stop, sequence, arrival, departure, outcome, offsets }) => ({
      stopId: stop.id,
      sequence,
      arrival,
      departure,
      outcome,
      scheduledArrival: offsets && start + offsets.arrival,
      scheduledDeparture: offsets && start + offsets.departure,
    })),
  };
}

function encode(
  { feed, time, corruption }: RecordedFile,
  listings: Listing[],
  scenario: Scenario,
  start: number,
): Uint8Array {
  const known = time - scenario.lag;
  const reports = listings
    .map((listing) => reportOn(listing, known, scenario))
    .filter((report) => report !== null);
  const wire = new Wire().open(MESSAGE.header).text(HEADER.version, feed.version);
  if (corruption !== 'undated') wire.uint(HEADER.timestamp, time);
  feed.writeHeader(wire, time);
  feed.writeEntities(wire.close(), reports, { time: known, isFirst: time <= start, listings });
  return wire.finish();
}

/** Runs an invented city's transit, and publishes it. The same options give the same bytes. */
export function simulate(options: SimulationOptions = {}): Simulation {
  const scenario = completeScenario(options);
  const style = STYLES[scenario.style];
  const network = buildNetwork(scenario);
  const timetable = buildTimetable(network, scenario);

  const from = serviceDayStart(scenario.date, scenario.timeZone) + scenario.startTime;
  const { times, outages } = planTimes(scenario, from);
  const to = times[times.length - 1];
  const runs = operate(network, timetable, scenario, from, to);
  const listings = listRuns(runs, scenario, style)
    .filter((listing) => listing.until > from - scenario.lag && listing.from <= to - scenario.lag)
    .sort((a, b) => a.run.trip.pattern.route.id.localeCompare(b.run.trip.pattern.route.id, 'en'));

  const feeds = style.feeds(
    scenario,
    network.routes.map((route) => route.id),
  );
  if (scenario.alerts) feeds.push(alertFeed(runs, style, from, to));
  const files = feeds.flatMap((feed) =>
    planFiles(
      feed,
      times.map((time) => time - (feed.lead ?? 0)),
      scenario,
    ),
  );

  let schedule: Record<string, string> | undefined;
  return {
    scenario,
    span: { from, to },
    outages,
    corruptFiles: files.flatMap(({ name, corruption }) => (corruption ? [{ name, corruption }] : [])),
    get schedule() {
      return (schedule ??= writeSchedule(network, timetable, scenario, style.scheduledTripId));
    },
    truth: listings.map((listing) => trueRun(listing, style)),
    *snapshots() {
      for (const file of files)
        yield { name: file.name, bytes: damage(encode(file, listings, scenario, from), file) };
    },
  };
}
