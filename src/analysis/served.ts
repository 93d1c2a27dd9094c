/** Which rows of the logbook are observations, as against predictions and stops never reached. */
import type { Logbook } from '../trips/events/logbook';
import { isServed } from '../trips/events/trip';
import { ACTIONS } from '../trips/events/vocabulary';

const SERVED = Uint8Array.from(ACTIONS, (action) => Number(isServed(action)));

export function isObserved({ events }: Logbook, row: number): boolean {
  return SERVED[events.action[row]] === 1 && events.arrival[row] !== 0;
}

/** For each row, when the vehicle was seen to leave; 0 at a last stop, and where it may still be standing. */
export function departuresOf(logbook: Logbook): Uint32Array {
  const { trips, events, eventCount } = logbook;
  const departures = new Uint32Array(eventCount);
  for (const trip of trips) {
    const { firstEvent, eventCount: length, lastSeen, status } = trip;
    if (status === 'never_started') continue;
    let wentOn = false;
    for (let row = firstEvent + length - 1; row >= firstEvent; row--) {
      if (!isObserved(logbook, row)) continue;
      const time = events.departure[row] || (wentOn ? events.arrival[row] : 0);
      if (wentOn || (row < firstEvent + length - 1 && time < lastSeen)) departures[row] = time;
      wentOn = true;
    }
  }
  return departures;
}
