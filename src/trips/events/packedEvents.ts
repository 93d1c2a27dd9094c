/** A run's stop events in about 25 bytes each. They become objects again only where something must change them. */
import { type Packed, Packer, Unpacker } from '../../base/packing';
import { isServed, type StopEvent } from './trip';
import { ACTIONS, BASES } from './vocabulary';

/** Where one run's lie among packed bytes. */
export interface PackedEvents {
  packed: Packed;
  from: number;
  to: number;
  /** The time that theirs count from. */
  base: number;
  count: number;
  served: number;
}

export function packEvents(
  out: Packer,
  events: readonly StopEvent[],
  base: number,
): Omit<PackedEvents, 'packed'> {
  const from = out.length;
  let served = 0;
  for (const event of events) {
    out.text(event.stopId);
    out.number(event.sequence);
    out.text(event.track);
    out.count(ACTIONS.indexOf(event.action));
    out.number(event.minimumTime, base);
    out.number(event.maximumTime, base);
    out.number(event.latestInformationTime, base);
    out.number(event.arrival, base);
    out.number(event.departure, base);
    out.number(event.arrivalMargin);
    out.number(event.departureMargin);
    out.count(BASES.indexOf(event.basis));
    out.number(event.scheduledArrival, base);
    out.number(event.scheduledDeparture, base);
    if (isServed(event.action)) served++;
  }
  return { from, to: out.length, base, count: events.length, served };
}

export function packedAlone(events: readonly StopEvent[], base: number): PackedEvents {
  const out = new Packer();
  const { from, to, count, served } = packEvents(out, events, base);
  return { packed: out.finish(), from, to, base, count, served };
}

/** Fields are read in the order in which they were packed, here and by `LogbookBuilder`. */
export function unpackEvents({ packed, from: start, to, base, count }: PackedEvents): StopEvent[] {
  const from = new Unpacker(packed, start, to);
  return Array.from({ length: count }, () => ({
    stopId: from.text(),
    sequence: from.number(),
    track: from.text(),
    action: ACTIONS[from.count()],
    minimumTime: from.number(base),
    maximumTime: from.number(base),
    latestInformationTime: from.number(base),
    arrival: from.number(base),
    departure: from.number(base),
    arrivalMargin: from.number(),
    departureMargin: from.number(),
    basis: BASES[from.count()],
    scheduledArrival: from.number(base),
    scheduledDeparture: from.number(base),
  }));
}
