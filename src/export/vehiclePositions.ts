/** Every distinct report of a vehicle, as a table of typed columns. */
import { addTo, compareText, getOrAdd, resized, sortedByText } from '../base/collections';
import { Pacer } from '../base/pacer';
import { gtfsDate, localDay, localIso } from '../base/time';
import { VEHICLE_STATUS } from '../realtime/snapshot';
import { type Subject, subjectKey, tripIdOf, vehicleOf } from '../realtime/subject';
import {
  type Cell,
  type Column,
  type ColumnKind,
  dictionaryColumn,
  orEmpty,
  type Table,
} from '../tables/table';
import type { TracedStream } from '../trips/streams/traced';
import type { LoggedTrip } from '../trips/events/logbook';
import { StreamReader } from '../trips/streams/reader';
import { serviceDayOf, type TripSource } from './calls';

/** What a run of reports shares. */
interface Reporter {
  stream: string;
  subject: Subject;
  trip: LoggedTrip | undefined;
  day: number;
}

const NUMBERS = [
  'first',
  'last',
  'timestamp',
  'latitude',
  'longitude',
  'bearing',
  'speed',
  'status',
  'sequence',
] as const;
const STATUSES = Object.keys(VEHICLE_STATUS);

function candidateFinder(trips: readonly LoggedTrip[]): (subject: Subject) => LoggedTrip[] {
  const [byTrip, byVehicle] = [new Map<string, LoggedTrip[]>(), new Map<string, LoggedTrip[]>()];
  for (const trip of trips) {
    for (const id of trip.tripIds) addTo(byTrip, id, trip);
    for (const id of trip.vehicleIds) addTo(byVehicle, id, trip);
  }
  return (subject) =>
    (tripIdOf(subject) ? byTrip.get(tripIdOf(subject)) : byVehicle.get(vehicleOf(subject))) ?? [];
}

/** Rows go by stream, vehicle and the time at which it took up a trip. */
export async function positionsTable(
  streams: readonly TracedStream[],
  { logbook, zone }: TripSource,
): Promise<Table> {
  const pacer = new Pacer();
  const candidatesOf = candidateFinder(logbook.trips);
  const reporters: Reporter[] = [];
  const stopCodes = new Map<string, number>();
  let [reporterCodes, stops] = [new Int32Array(), new Int32Array()];
  let numbers = NUMBERS.map(() => new Float64Array());
  let rowCount = 0;

  for (const stream of streams) {
    const { times } = stream.timeline;
    const reader = new StreamReader(stream);
    const trails = sortedByText(
      stream.trails.filter(({ kind }) => kind === 'position'),
      ({ subject }) => subjectKey(subject),
    ).sort((a, b) => compareText(vehicleOf(a.subject), vehicleOf(b.subject)) || a.first - b.first);
    for (const trail of trails) {
      const { subject } = trail;
      const [from, to] = [times[trail.first], times[trail.last]];
      const candidates = candidatesOf(subject).filter(
        (trip) => trip.firstSeen <= to && trip.lastSeen >= from,
      );
      const spans = reader.positions(trail);
      if (rowCount + spans.length > stops.length) {
        const room = Math.ceil(1.5 * (rowCount + spans.length));
        [reporterCodes, stops] = [resized(reporterCodes, room), resized(stops, room)];
        numbers = numbers.map((column) => resized(column, room));
      }
      for (const span of spans) {
        const report = { ...span, first: times[span.first], last: times[span.last] };
        const current = candidates.filter(
          (trip) => trip.firstSeen <= report.last && trip.lastSeen >= report.first,
        );
        // Two vehicles may bear one trip ID.
        const trip =
          current.findLast(({ vehicleIds }) => vehicleIds.includes(vehicleOf(subject))) ?? current.at(0);
        const day = trip ? serviceDayOf(trip, zone) : localDay(report.first, zone);
        const last = reporters.at(-1);
        if (last?.subject !== subject || last.trip !== trip || last.day !== day)
          reporters.push({ stream: stream.name, subject, trip, day });
        reporterCodes[rowCount] = reporters.length - 1;
        stops[rowCount] = getOrAdd(stopCodes, span.stopId, () => stopCodes.size);
        NUMBERS.forEach((name, at) => (numbers[at][rowCount] = report[name]));
        rowCount++;
      }
      if (pacer.due) await pacer.pause();
    }
  }

  const stopIds = [...stopCodes.keys()];
  const shared = (name: string, kind: ColumnKind, read: (reporter: Reporter) => Cell | undefined): Column =>
    dictionaryColumn(name, kind, reporterCodes, reporters.length, (code) => read(reporters[code]));
  const own = (
    name: string,
    kind: ColumnKind,
    field: (typeof NUMBERS)[number],
    show: (value: number) => Cell | undefined = (value) => value,
  ): Column => {
    const values = numbers[NUMBERS.indexOf(field)];
    return { name, kind, cell: (row) => orEmpty(show(values[row])) };
  };
  const given = (value: number): Cell => (value < 0 ? null : value);
  const firstSeen = own('first_seen_time', 'time', 'first');
  return {
    rowCount,
    columns: [
      shared('vehicle_id', 'text', ({ subject }) => vehicleOf(subject)),
      shared('vehicle_label', 'text', ({ subject }) => subject.vehicleLabel),
      shared('service_date', 'text', ({ day }) => gtfsDate(day)),
      shared('route_id', 'text', ({ subject, trip }) => trip?.routeId || subject.routeId),
      shared('direction_id', 'number', ({ subject, trip }) =>
        given(trip?.directionId ?? subject.directionId),
      ),
      shared('trip_id', 'text', ({ subject }) => tripIdOf(subject)),
      shared('unique_trip_id', 'text', ({ trip }) => trip?.uniqueId),
      own('position_time', 'time', 'timestamp'),
      firstSeen,
      own('last_seen_time', 'time', 'last'),
      { ...own('first_seen_local', 'text', 'first', (time) => localIso(time, zone)), spells: firstSeen },
      own('latitude', 'number', 'latitude'),
      own('longitude', 'number', 'longitude'),
      own('bearing', 'number', 'bearing'),
      own('speed', 'number', 'speed'),
      own('current_status', 'text', 'status', (status) => STATUSES[status]),
      dictionaryColumn('stop_id', 'text', stops, stopIds.length, (code) => stopIds[code]),
      own('stop_sequence', 'number', 'sequence', given),
      shared('stream', 'text', ({ stream }) => stream),
    ],
  };
}
