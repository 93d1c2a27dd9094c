/** Where the events and issues of a set of results are. */
import { placeOf } from '../../trips/paths/ways';
import { Sites } from '../../analysis/map/sites';
import { fixesOf } from '../../analysis/map/tracks';
import { getOrAdd, groupBy } from '../../base/collections';
import type { LonLat } from '../../base/geo';
import { tripNameOf, vehicleOf } from '../../realtime/subject';
import type { Stop } from '../../schedule/network';
import { StreamReader } from '../../trips/streams/reader';
import type { Trail } from '../../trails/reader';
import type { Issue } from '../../validation/issue';
import type { Results } from '../results/results';
import { chooseSchedules } from '../results/scheduleChoice';

export const sitesOf = (results: Results): Sites => new Sites(results.logbook, chooseSchedules(results));

/** The schedules of the realtime feeds are asked first. */
export function stopWithId(results: Results, id: string): Stop | undefined {
  const schedules = [...chooseSchedules(results).values(), ...results.schedules];
  return schedules.find(({ stopsById }) => stopsById.has(id))?.stopsById.get(id);
}

/** An issue about a stop is at the stop. One about a vehicle or trip is where its GPS was at the time. */
export function issueLocator(results: Results): (issue: Issue) => LonLat | undefined {
  const indexes = new Map<string, { reader: StreamReader; trails: Map<string, Trail[]> }>();
  return ({ source, objectType, objectId, firstTime }) => {
    const stream = results.streams.find(({ name }) => name === source);
    if (objectType === 'stop') {
      const schedule = stream
        ? chooseSchedules(results).get(source)
        : results.schedules.find(({ name }) => name === source);
      const stop = schedule?.stopsById.get(objectId);
      return stop?.located ? placeOf(stop) : undefined;
    }
    if (!stream || !firstTime || !objectId || (objectType !== 'vehicle' && objectType !== 'trip')) return;
    const { reader, trails } = getOrAdd(indexes, `${objectType} ${source}`, () => ({
      reader: new StreamReader(stream),
      trails: groupBy(
        stream.trails.filter(({ kind }) => kind === 'position'),
        ({ subject }) => (objectType === 'trip' ? tripNameOf(subject) : vehicleOf(subject)),
      ),
    }));
    const at = stream.timeline.indexFrom(firstTime);
    const trail = trails.get(objectId)?.find(({ first, last }) => first <= at && at <= last);
    const fixes = trail ? fixesOf(reader, trail, at, at) : [];
    return fixes.length > 0 ? [fixes[1], fixes[2]] : undefined;
  };
}
