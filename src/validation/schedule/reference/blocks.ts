/** A block is one vehicle's work for a day. */
import { addTo } from '../../../base/collections';
import { formatClock, isoDate } from '../../../base/time';
import type { Schedule } from '../../../schedule/schedule';
import type { Service } from '../../../schedule/services';
import { arrivalOf, departureOf, lastCallOf, type ScheduledTrip } from '../../../schedule/trips';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { atRow, relatedTrip } from './findings';
import { sharedDayFinder } from './sharedDays';

const OVERLAP: Rule = {
  code: 'OverlappingBlockTrips',
  severity: 'Error',
  explanation:
    'A trip begins before another of the same block has left its last stop, on a day when both run. One vehicle cannot do both.',
  fix: 'Correct the times, or give the trips different block_ids.',
  alsoKnownAs: ['block_trips_with_overlapping_stop_times'],
};

interface Duty {
  trip: ScheduledTrip;
  service: Service;
  /** From the arrival at the first stop to the departure from the last, as a layover holds the vehicle too. */
  start: number;
  end: number;
  firstDeparture: number;
  lastArrival: number;
}

function dutiesByBlock({ trips }: Schedule): Map<string, Duty[]> {
  const blocks = new Map<string, Duty[]>();
  for (const trip of trips) {
    const { service, blockId, from, to } = trip;
    if (blockId === '' || !service || from === to) continue;
    const duty = {
      trip,
      service,
      start: arrivalOf(trip, 0),
      end: departureOf(trip, lastCallOf(trip)),
      firstDeparture: departureOf(trip, 0),
      lastArrival: arrivalOf(trip, lastCallOf(trip)),
    };
    if (Math.min(duty.start, duty.end, duty.firstDeparture, duty.lastArrival) >= 0)
      addTo(blocks, blockId, duty);
  }
  for (const duties of blocks.values()) duties.sort((a, b) => a.start - b.start || a.end - b.end);
  return blocks;
}

/** Many feeds write the layover twice: at the end of one trip, and at the start of the next. */
const sharesLayover = (earlier: Duty, later: Duty): boolean =>
  earlier.lastArrival === later.start && earlier.end === later.firstDeparture;

/** Every pair of trips that overlap, with the first day on which both run. A block of n trips can have n² of them. */
export function forEachBlockOverlap(
  schedule: Schedule,
  visit: (earlier: ScheduledTrip, later: ScheduledTrip, day: number) => void,
): void {
  const sharedDay = sharedDayFinder();
  for (const duties of dutiesByBlock(schedule).values()) {
    duties.forEach((duty, at) => {
      for (let next = at + 1; next < duties.length && duties[next].start < duty.end; next++) {
        const day = sharesLayover(duty, duties[next]) ? NaN : sharedDay(duty.service, duties[next].service);
        if (!Number.isNaN(day)) visit(duty.trip, duties[next].trip, day);
      }
    });
  }
}

export const BLOCK_CHECK: ScheduleCheck = {
  rules: [OVERLAP],
  run(schedule, report) {
    const sharedDay = sharedDayFinder();
    for (const [id, duties] of dutiesByBlock(schedule)) {
      // Holds only the last to end of each service, however many trips run at once.
      const underWay: Duty[] = [];
      for (const duty of duties) {
        // The times of a trip with frequencies are only a template.
        if (duty.trip.frequencies.length > 0) continue;
        for (let at = underWay.length - 1; at >= 0; at--) {
          if (underWay[at].end > duty.start) continue;
          underWay[at] = underWay[underWay.length - 1];
          underWay.pop();
        }
        const clash = underWay.find(
          (other) => !sharesLayover(other, duty) && !Number.isNaN(sharedDay(other.service, duty.service)),
        );
        if (clash) {
          report(OVERLAP, () => ({
            ...atRow(
              schedule.table('trips.txt'),
              duty.trip.row,
              `It begins at ${formatClock(duty.start)}, but trip ${clash.trip.id} of block ${id} runs from ${formatClock(clash.start)} to ${formatClock(clash.end)}. Both run on ${isoDate(sharedDay(clash.service, duty.service))}.`,
            ),
            related: [relatedTrip(clash.trip)],
          }));
        }
        const same = underWay.findIndex(({ service }) => service === duty.service);
        if (same < 0) underWay.push(duty);
        else if (duty.end > underWay[same].end) underWay[same] = duty;
      }
    }
  },
};
