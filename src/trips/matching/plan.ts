/** A matched trip's scheduled calls, with any detour applied. */
import { metresBetween } from '../../base/geo';
import { arrivalOf, departureOf, lastCallOf, type Pattern } from '../../schedule/trips';
import { align } from './alignment';
import type { Match } from './match';

/** The weight of a visit and a call with the same stop and number. No pair may weigh more. */
const SUREST_PAIR = 4;

export const patternOf = ({ trip, detour }: Match): Pattern => (detour ?? trip).pattern;

export class Plan {
  readonly pattern: Pattern;
  readonly stopIds: readonly string[];
  readonly sequences: readonly number[];
  /** Seconds from the start of the service day. Stops that the schedule gives no time are spaced by distance. */
  readonly arrivals: readonly number[];
  readonly departures: readonly number[];
  readonly offset: number;

  constructor(readonly match: Match) {
    this.pattern = patternOf(match);
    ({ stopIds: this.stopIds, sequences: this.sequences } = this.pattern);
    ({ arrivals: this.arrivals, departures: this.departures } = match.detour ?? timesOf(match));
    this.offset = match.offset;
  }

  /** The trip as the schedule has it. */
  get unmodified(): Plan {
    return this.match.detour ? new Plan({ ...this.match, detour: undefined }) : this;
  }

  /** The call that a stop time or report means, from `from` on; -1 for none. */
  find({ stopId, sequence }: { stopId: string; sequence: number }, from: number): number {
    const bySequence = sequence < 0 ? -1 : this.sequences.indexOf(sequence);
    if (bySequence >= 0 && (stopId === '' || this.stopIds[bySequence] === stopId)) return bySequence;
    const byId = stopId === '' ? -1 : this.stopIds.indexOf(stopId, from);
    // Feeds that count stops afresh have the right ID, and those that spell IDs their own way the right number.
    return byId >= 0 || !this.isLike(stopId, bySequence) ? byId : bySequence;
  }

  /** The same, or else a call at another platform of the station. Only a whole list shows that it is not the way back. */
  findInList(stop: { stopId: string; sequence: number }, from: number): number {
    const call = this.find(stop, from);
    return call >= 0
      ? call
      : this.stopIds.findIndex((_, at) => at >= from && this.isLike(stop.stopId, at, false));
  }

  /** The same, taking whichever call at the stop is nearest to another. */
  findNear(stop: { stopId: string; sequence: number }, near: number): number {
    const first = this.find(stop, 0);
    const later = this.find(stop, Math.max(0, near - 1));
    return later >= 0 && Math.abs(later - near) < Math.abs(first - near) ? later : first;
  }

  /** Sets each visit's `call`. */
  assignCalls(visits: readonly { stopId: string; sequence: number; call: number }[]): void {
    const skipped = this.stopIds.length - visits.length;
    const isTail = skipped >= 0 && visits.every((visit, at) => visit.stopId === this.stopIds[skipped + at]);
    const calls = isTail
      ? visits.map((_, at) => skipped + at)
      : align(
          this.stopIds,
          visits,
          (stopId, visit, call) => {
            const sameSequence = visit.sequence === this.sequences[call];
            if (stopId === visit.stopId) return sameSequence ? SUREST_PAIR : 3;
            return (sameSequence || visit.sequence < 0) && this.isLike(visit.stopId, call, sameSequence)
              ? 1
              : 0;
          },
          SUREST_PAIR,
        );
    visits.forEach((visit, at) => (visit.call = calls[at]));
  }

  /** Whether a stop is another platform of a call's station or, if `orUnknown`, not in the schedule at all. */
  private isLike(stopId: string, call: number, orUnknown = true): boolean {
    const stop = this.match.schedule.stopsById.get(stopId);
    if (call < 0 || !stop) return call >= 0 && orUnknown;
    const station = this.pattern.stops[call]?.parent;
    return station != null && (stop.parent === station || stop === station);
  }
}

function timesOf({ trip }: Match): Pick<Plan, 'arrivals' | 'departures'> {
  const [arrivals, departures]: number[][] = [[], []];
  for (let at = 0; at <= lastCallOf(trip); at++) {
    const arrival = arrivalOf(trip, at);
    const departure = departureOf(trip, at);
    arrivals.push(arrival >= 0 ? arrival : departure >= 0 ? departure : NaN);
    departures.push(departure >= 0 ? departure : arrival >= 0 ? arrival : NaN);
  }
  fillGaps(trip.pattern, arrivals, departures);
  return { arrivals, departures };
}

/** Gives the calls whose times are `NaN` times between their neighbours', by distance. */
export function fillGaps({ stops }: Pattern, arrivals: number[], departures: number[]): void {
  if (!arrivals.includes(NaN)) return;
  const along = [0];
  for (let at = 1; at < stops.length; at++) {
    const a = stops[at - 1];
    const b = stops[at];
    along.push(
      along[at - 1] +
        1 +
        (a?.located && b?.located ? metresBetween(a.latitude, a.longitude, b.latitude, b.longitude) : 0),
    );
  }
  for (let before = -1, at = 0; at < arrivals.length; at++) {
    if (Number.isNaN(arrivals[at])) continue;
    for (let between = before + 1; before >= 0 && between < at; between++) {
      const share = (along[between] - along[before]) / (along[at] - along[before]);
      arrivals[between] = departures[between] = Math.round(
        departures[before] + share * (arrivals[at] - departures[before]),
      );
    }
    before = at;
  }
}
