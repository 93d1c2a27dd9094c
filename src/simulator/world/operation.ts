/** What really happens on the street. Nothing here knows how a feed will tell it. */
import { serviceDayStart } from '../../base/time';
import { addDays } from '../clock';
import type { Scenario } from '../options';
import { Random } from '../random';
import { street } from './geometry';
import { type Call, findDetour, type Network, PLANNED_DWELL, plannedRunTime } from './network';
import type { ScheduledTrip } from './timetable';

/** Where a stop is not served, the times are when the vehicle passed it or would have. */
export interface Visit extends Call {
  arrival: number;
  departure: number;
  outcome: 'served' | 'skipped' | 'unreached';
  /** A wait on the way here: how far along the path as a share of it, and for how long. */
  light?: { share: number; seconds: number };
}

/** One vehicle working one trip. Times are Unix seconds. */
export interface Run {
  /** Unique, and the same whatever the faults. */
  key: number;
  trip: ScheduledTrip;
  serviceDate: string;
  dayStart: number;
  vehicleId: string;
  /** When the vehicle finished its run before, and began to wait for this one; `Infinity` on its first. */
  layoverFrom: number;
  visits: Visit[];
  fate: 'completed' | 'vanished' | 'cancelled';
  /** When it left its last stop, was taken out of service or was called off. */
  end: number;
  /** A departure from the timetable's stops, and when it was decided. */
  change: { kind: 'skippedStops' | 'rerouted'; announced: number } | null;
}

/** Runs begin this long before they could be seen, so that delays have built up by then. */
const WARM_UP = 3600;
const LEAST_DWELL = 8;
const LEAST_TURNAROUND = 45;
const HOLD_UP_RATE = 0.012;
const TIMEPOINT_SPACING = 6;
/** Seconds that a run takes less at either end, if the vehicle does not stop there. */
const SAVED_BY_PASSING = 5;
/** This share of lights stand just before or after a stop, where a wait looks like a dwell. */
const LIGHTS_BY_STOPS = 0.3;

type Itinerary = {
  calls: Call[];
  skipped: Call[];
  change?: { kind: 'skippedStops' | 'rerouted'; index: number };
};

function chooseItinerary(
  network: Network,
  trip: ScheduledTrip,
  { faults }: Scenario,
  random: Random,
): Itinerary {
  const { calls } = trip.pattern;
  if (random.chance(faults.rerouted)) {
    const { index, stop } = findDetour(network, trip.pattern);
    const rejoin = calls[index + 2];
    const out = street(calls[index - 1].stop.station, stop.station);
    const back = street(stop.station, rejoin.stop.station);
    const detour = [
      { stop, sequence: calls[index].sequence, path: out, runTime: plannedRunTime(out), offsets: null },
      { ...rejoin, path: back, runTime: plannedRunTime(back) },
    ];
    return { calls: calls.toSpliced(index, 3, ...detour), skipped: [], change: { kind: 'rerouted', index } };
  }
  if (random.chance(faults.skippedStops)) {
    const index = random.integer(3, calls.length - 4);
    const skipped = calls.slice(index, index + random.integer(1, 2));
    return { calls, skipped, change: { kind: 'skippedStops', index } };
  }
  return { calls, skipped: [] };
}

/** Works out runs in order of departure: each depends on its vehicle's last run and on the vehicle ahead. */
class Dispatcher {
  private readonly vehicleFreeAt = new Map<string, number>();
  private readonly lastServedAt = new Map<string, number>();

  constructor(
    private readonly network: Network,
    private readonly scenario: Scenario,
  ) {}

  dispatch(trip: ScheduledTrip, day: number, serviceDate: string, dayStart: number): Run {
    const { seed, faults } = this.scenario;
    const key = (day + 1) * 100_000 + trip.number;
    const random = new Random(seed, 'incidents', key);
    // Two fleets take turns, as one day's last runs overlap the next day's first.
    const vehicleId = String((day % 2 === 0 ? 1000 : 5000) + trip.block);
    const layoverFrom = this.vehicleFreeAt.get(vehicleId) ?? Infinity;
    const cancelled = random.chance(faults.cancelled);
    const vanishes = random.chance(faults.vanishing);
    const itinerary = chooseItinerary(this.network, trip, this.scenario, random);
    const visits = this.drive(itinerary, trip, dayStart, vehicleId, key);

    let reached = visits.length;
    let end = visits[reached - 1].departure;
    if (cancelled) {
      reached = 0;
      end = Math.min(visits[0].arrival, dayStart + trip.start) - random.integer(1, 300);
    } else if (vanishes) {
      reached = random.integer(2, visits.length - 3);
      end = random.integer(visits[reached - 1].departure, visits[reached].arrival - 1);
    }
    visits.forEach((visit, i) => {
      if (i >= reached) visit.outcome = 'unreached';
      if (visit.outcome === 'served') this.lastServedAt.set(queueKey(trip, visit), visit.departure);
    });
    if (!cancelled) this.vehicleFreeAt.set(vehicleId, visits[visits.length - 1].departure);

    const fate = cancelled ? 'cancelled' : vanishes ? 'vanished' : 'completed';
    const change = itinerary.change && {
      kind: itinerary.change.kind,
      announced: visits[itinerary.change.index - 3].departure,
    };
    return {
      key,
      trip,
      serviceDate,
      dayStart,
      vehicleId,
      layoverFrom,
      visits,
      fate,
      end,
      change: change && change.announced < end ? change : null,
    };
  }

  private drive(
    { calls, skipped }: Itinerary,
    trip: ScheduledTrip,
    dayStart: number,
    vehicleId: string,
    key: number,
  ): Visit[] {
    const { seed, passing, lights, paces } = this.scenario;
    const pace = paces?.[trip.pattern.route.id] ?? 1;
    const [random, street] = [new Random(seed, 'traffic', key), new Random(seed, 'street', key)];
    const start = dayStart + trip.start;
    const pullsUp = Math.max(
      start - random.integer(40, 150),
      (this.vehicleFreeAt.get(vehicleId) ?? 0) + LEAST_TURNAROUND,
    );
    let departure = Math.max(start + Math.round(Math.abs(random.normal(35))), pullsUp + 30);
    const visits: Visit[] = [{ ...calls[0], arrival: pullsUp, departure, outcome: 'served' }];
    let congestion = random.normal(0.1);
    for (let i = 1; i < calls.length; i++) {
      const call = calls[i];
      congestion = 0.85 * congestion + random.normal(0.055);
      const skips = skipped.includes(call);
      // Some stops are much quieter than others.
      const passes =
        i < calls.length - 1 && street.chance(2 * passing * new Random(seed, call.stop.id).between(0, 1));
      const light = street.chance(lights) ? waitAtLight(call, seed, street) : undefined;
      const saved =
        SAVED_BY_PASSING * (Number(passes) + Number(passing > 0 && visits[i - 1].arrival === departure));
      const running = Math.round(pace * call.runTime * Math.exp(congestion + random.normal(0.07))) - saved;
      const arrival = departure + running + (light ? light.seconds + 2 * SAVED_BY_PASSING : 0);
      departure = skips || passes ? arrival : arrival + this.dwell(trip, call, arrival, random);
      if (!skips && !passes && call.offsets && i < calls.length - 1) {
        if (random.chance(HOLD_UP_RATE)) departure += random.integer(45, 280);
        if (i % TIMEPOINT_SPACING === 0) departure = Math.max(departure, start + call.offsets.departure);
      }
      visits.push({ ...call, arrival, departure, light, outcome: skips ? 'skipped' : 'served' });
    }
    return visits;
  }

  /** A longer gap means more people boarding, so a late vehicle gets later and the next catches up. */
  private dwell(trip: ScheduledTrip, call: Call, arrival: number, random: Random): number {
    const { headway } = this.scenario;
    const gap = arrival - (this.lastServedAt.get(queueKey(trip, call)) ?? arrival - headway);
    const crowd = Math.min(Math.max(gap / headway, 0), 1.8) ** 1.5;
    return LEAST_DWELL + Math.round((PLANNED_DWELL - LEAST_DWELL) * crowd * random.between(0.3, 1.7));
  }
}

/** Each street has its light in one place. */
function waitAtLight({ stop }: Call, seed: number, random: Random): Visit['light'] {
  const street = new Random(seed, 'light', stop.id);
  const share = street.chance(LIGHTS_BY_STOPS) ? street.pick([0.03, 0.97]) : street.between(0.1, 0.9);
  return { share, seconds: random.integer(2, 45) };
}

/** The sequence tells apart two visits to one stop, but would part the trips of two branches. */
function queueKey({ pattern }: ScheduledTrip, call: Call): string {
  const again = pattern.calls.some(({ stop, sequence }) => stop === call.stop && sequence < call.sequence);
  return `${pattern.route.id} ${pattern.direction} ${call.stop.id} ${again}`;
}

/** Every run that could show in a feed between two times, and some before, in order of scheduled start. */
export function operate(
  network: Network,
  timetable: ScheduledTrip[],
  scenario: Scenario,
  from: number,
  to: number,
): Run[] {
  const dispatcher = new Dispatcher(network, scenario);
  const runs: Run[] = [];
  const latestStart = to + scenario.lookahead;
  for (let day = -1; ; day++) {
    const serviceDate = addDays(scenario.date, day);
    const dayStart = serviceDayStart(serviceDate, scenario.timeZone);
    if (dayStart > latestStart) return runs;
    for (const trip of timetable) {
      if (dayStart + trip.end < from - WARM_UP || dayStart + trip.start > latestStart) continue;
      runs.push(dispatcher.dispatch(trip, day, serviceDate, dayStart));
    }
  }
}
