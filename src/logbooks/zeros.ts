/** Gives a logbook's IDs back the leading zeros that a spreadsheet took off. */
import type { Schedule } from '../schedule/schedule';
import type { RepairLog } from '../trips/repairs/kinds';
import { describeSpelling, ID_KINDS, spell, spellingsOf } from '../trips/repairs/spelling';
import type { Book } from './log';

export function restoreZeros({ logs, stopNames }: Book, schedule: Schedule, log: RepairLog): void {
  const spellings = spellingsOf(
    {
      trips: logs.flatMap(({ tripIds }) => tripIds),
      routes: logs.map(({ routeId }) => routeId),
      stops: logs.flatMap(({ events }) => events.map(({ stopId }) => stopId)),
    },
    schedule,
  );
  for (const kind of ID_KINDS) {
    const spelling = spellings[kind];
    if (
      !spelling?.dropsZeros ||
      !log.note(
        'ids',
        describeSpelling(kind, spelling),
        `Its ${kind} were given the IDs of ${schedule.name}.`,
      )
    )
      continue;
    const own = new Set(schedule[kind].map(({ id }) => id));
    const whole = new Map([...own].map((id) => [spell(spelling, id), id]));
    const restored = (id: string): string => (own.has(id) ? id : (whole.get(id) ?? id));
    for (const trip of logs) {
      if (kind === 'routes') trip.routeId = restored(trip.routeId);
      if (kind === 'trips')
        [trip.tripIds, trip.scheduledTripId] = [trip.tripIds.map(restored), restored(trip.scheduledTripId)];
      for (const event of kind === 'stops' ? trip.events : []) event.stopId = restored(event.stopId);
    }
    if (kind === 'stops') for (const [id, name] of [...stopNames]) stopNames.set(restored(id), name);
  }
}
