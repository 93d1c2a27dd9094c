/** A block is one vehicle's work for a day. */
import { getOrAdd } from '../../../base/collections';
import { formatClock, isoDate } from '../../../base/time';
import type { Schedule } from '../../../schedule/schedule';
import type { Service } from '../../../schedule/services';
import type { ScheduledTrip } from '../../../schedule/trips';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { atRow, relatedTrip } from './findings';
import { sharedDayFinder } from './sharedDays';

const OVERLAP: Rule = {
  code: 'OverlappingBlockTrips',
  severity: 'Error',
  explanation:
    'A trip leaves before another of the same block has arrived, on a day when both run. One vehicle cannot do both.',
  fix: 'Correct the times, or give the trips different block_ids.',
  alsoKnownAs: ['block_trips_with_overlapping_stop_times'],
};

interface Duty {
  trip: ScheduledTrip;
  service: Service;
  start: number;
  end: number;
}

function dutiesByBlock({ trips, stopTimes }: Schedule): Map<string, Duty[]> {
  const blocks = new Map<string, Duty[]>();
  for (const trip of trips) {
    const { service, blockId, from, to } = trip;
    // The times of a trip with frequencies are only a template.
    if (blockId === '' || !service || from === to || trip.frequencies.length > 0) continue;
    const duty = { trip, service, start: stopTimes.departures[from], end: stopTimes.arrivals[to - 1] };
    if (duty.start >= 0 && duty.end >= 0) getOrAdd(blocks, blockId, () => []).push(duty);
  }
  return blocks;
}

export const BLOCK_CHECK: ScheduleCheck = {
  rules: [OVERLAP],
  run(schedule, report) {
    const sharedDay = sharedDayFinder();
    for (const [id, duties] of dutiesByBlock(schedule)) {
      // Holds only the last to end of each service, however many trips run at once.
      const underWay: Duty[] = [];
      for (const duty of duties.sort((a, b) => a.start - b.start || a.end - b.end)) {
        for (let at = underWay.length - 1; at >= 0; at--) {
          if (underWay[at].end > duty.start) continue;
          underWay[at] = underWay[underWay.length - 1];
          underWay.pop();
        }
        const clash = underWay.find(({ service }) => !Number.isNaN(sharedDay(service, duty.service)));
        if (clash) {
          report(OVERLAP, () => ({
            ...atRow(
              schedule.table('trips.txt'),
              duty.trip.row,
              `It leaves at ${formatClock(duty.start)}, but trip ${clash.trip.id} of block ${id} runs from ${formatClock(clash.start)} to ${formatClock(clash.end)}. Both run on ${isoDate(sharedDay(clash.service, duty.service))}.`,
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
