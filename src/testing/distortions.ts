/** Faults of a whole feed, planted in the snapshots of any simulation. The truth stays as it is. */
import bindings, { type transit_realtime as Gtfs } from 'gtfs-realtime-bindings';
import { DAY, HOUR } from '../base/time';
import type { Simulation, SnapshotFile } from '../simulator/simulate';

import { parseCsv } from './csv';

const { FeedMessage } = bindings.transit_realtime;

interface Message {
  header: Gtfs.IFeedHeader;
  entity: Gtfs.IFeedEntity[];
}

/** `earlier` holds the feed's snapshots so far, as they were before any fault. */
type Distortion = (message: Message, earlier: readonly Message[], simulation: Simulation) => void;

const updatesOf = ({ entity }: Message): Gtfs.ITripUpdate[] => entity.flatMap((one) => one.tripUpdate ?? []);
const vehiclesOf = ({ entity }: Message): Gtfs.IVehiclePosition[] =>
  entity.flatMap((one) => one.vehicle ?? []);
const stopsOf = ({ stopTimeUpdate }: Gtfs.ITripUpdate): Gtfs.TripUpdate.IStopTimeUpdate[] =>
  stopTimeUpdate ?? [];
const eventsOf = (update: Gtfs.ITripUpdate): Gtfs.TripUpdate.IStopTimeEvent[] =>
  stopsOf(update).flatMap(({ arrival, departure }) => [arrival ?? [], departure ?? []].flat());
const reportsOf = (message: Message): (Gtfs.ITripUpdate | Gtfs.IVehiclePosition)[] => [
  ...updatesOf(message),
  ...vehiclesOf(message),
];

function moveStopTimes(message: Message, move: (time: number) => number): void {
  for (const event of updatesOf(message).flatMap(eventsOf)) event.time &&= move(Number(event.time));
}

function addTwins(message: Message, change: (twin: Gtfs.ITripUpdate) => void): void {
  for (const tripUpdate of structuredClone(updatesOf(message))) {
    change(tripUpdate);
    message.entity.push({ id: `twin ${tripUpdate.trip.tripId}`, tripUpdate });
  }
}

function keepOfTrips(
  message: Message,
  keep: (trip: Gtfs.ITripDescriptor) => Gtfs.ITripDescriptor | null,
): void {
  for (const vehicle of vehiclesOf(message)) vehicle.trip &&= keep(vehicle.trip);
}

export const stopTimesOff =
  (seconds: number): Distortion =>
  (message) =>
    moveStopTimes(message, (time) => time + seconds);
export const headerOff =
  (seconds: number): Distortion =>
  ({ header }) => {
    header.timestamp = Number(header.timestamp) + seconds;
  };
export const reportsOff =
  (seconds: number): Distortion =>
  (message) => {
    for (const report of reportsOf(message)) report.timestamp &&= Number(report.timestamp) + seconds;
  };

export const DISTORTIONS = {
  localStopTimes: stopTimesOff(-4 * HOUR),
  slowHeader: headerOff(-HOUR),
  fastHeader: headerOff(420),
  frozenHeader({ header }, earlier) {
    if (earlier.length > 5) header.timestamp = earlier[5].header.timestamp;
  },
  futureReports: reportsOff(HOUR),
  unrolledDate(message, _, { span, scenario }) {
    const midnight = span.from - scenario.startTime + DAY;
    moveStopTimes(message, (time) =>
      time >= midnight && Number(message.header.timestamp) < midnight ? time - DAY : time,
    );
  },
  swappedCoordinates(message) {
    for (const { position } of vehiclesOf(message))
      if (position) [position.latitude, position.longitude] = [position.longitude, position.latitude];
  },
  prefixedIds(message) {
    for (const { trip } of reportsOf(message)) if (trip) trip.tripId &&= `agency:${trip.tripId}`;
    for (const stop of [...updatesOf(message).flatMap(stopsOf), ...vehiclesOf(message)])
      stop.stopId &&= `agency:${stop.stopId}`;
  },
  sequencesByPlaceInList(message) {
    for (const update of updatesOf(message)) stopsOf(update).forEach((stop, at) => (stop.stopSequence = at));
  },
  reversedLists(message) {
    for (const update of updatesOf(message)) stopsOf(update).reverse();
  },
  repeatedEntries(message) {
    for (const update of updatesOf(message))
      update.stopTimeUpdate = stopsOf(update).flatMap((stop) => [stop, stop]);
  },
  /** Every fifth answer comes from a server that is minutes behind. */
  staleEntities(message, earlier) {
    if (earlier.length > 8 && earlier.length % 5 === 0)
      message.entity = structuredClone(earlier[earlier.length - 8].entity);
  },
  stuckStop(message, earlier) {
    const seen = earlier.flatMap(vehiclesOf);
    for (const vehicle of vehiclesOf(message)) {
      const first = seen.find(({ trip }) => trip?.tripId === vehicle.trip?.tripId) ?? vehicle;
      Object.assign(vehicle, {
        stopId: first.stopId,
        currentStopSequence: first.currentStopSequence,
        currentStatus: 'IN_TRANSIT_TO',
      });
    }
  },
  /** At every third call, the feed names the station's other platform once the vehicle is two stops away. */
  platformChanges(message, _, { schedule, truth }) {
    const platforms = parseCsv(schedule['stops.txt']);
    const change = (tripId: string | null | undefined, stop: { stopId?: string | null }): void => {
      const run = truth.find(({ tripIds }) => tripIds.includes(tripId ?? ''));
      const at = run?.stops.findIndex(({ stopId }) => stopId === stop.stopId) ?? -1;
      if (at % 3 !== 2 || Number(message.header.timestamp) < run!.stops[at - 2].arrival) return;
      const station = platforms.find(({ stop_id }) => stop_id === stop.stopId)!.parent_station;
      const other = platforms.find((row) => row.parent_station === station && row.stop_id !== stop.stopId);
      stop.stopId = other?.stop_id ?? stop.stopId;
    };
    for (const update of updatesOf(message))
      for (const stop of stopsOf(update)) change(update.trip.tripId, stop);
    for (const vehicle of vehiclesOf(message)) change(vehicle.trip?.tripId, vehicle);
  },
  secondListings: (message) => addTwins(message, (twin) => (twin.vehicle = null)),
  coupledCars: (message) => addTwins(message, (twin) => (twin.vehicle = { id: `${twin.vehicle?.id} rear` })),
  timetablePhantoms: (message) =>
    addTwins(message, (twin) => {
      twin.vehicle = null;
      for (const event of eventsOf(twin))
        Object.assign(event, { time: Number(event.time) - (event.delay ?? 0), delay: 0 });
    }),
  /** Each vehicle keeps the ID of its first trip all day. */
  secondLaps(message, earlier) {
    const seen = earlier.flatMap(vehiclesOf);
    for (const report of vehiclesOf(message))
      report.trip = (seen.find(({ vehicle }) => vehicle?.id === report.vehicle?.id) ?? report).trip;
  },
  onlyRoutes: (message) => keepOfTrips(message, ({ routeId }) => ({ routeId })),
  unknownTrips: (message) =>
    keepOfTrips(message, ({ tripId }) => ({ tripId: [...btoa(tripId ?? '')].reverse().join('') })),
  noTrips: (message) => keepOfTrips(message, () => null),
  noPlaces(message) {
    for (const vehicle of vehiclesOf(message)) vehicle.position &&= { latitude: 0, longitude: 0 };
  },
} satisfies Record<string, Distortion>;

/** For a simulation of one feed with no damaged files. */
export function distorted(simulation: Simulation, distortion: Distortion): Simulation {
  function* snapshots(): Iterable<SnapshotFile> {
    const earlier: Message[] = [];
    for (const { name, bytes } of simulation.snapshots()) {
      const sound = FeedMessage.toObject(FeedMessage.decode(bytes), {
        longs: Number,
        arrays: true,
      }) as Message;
      const message = structuredClone(sound);
      distortion(message, earlier, simulation);
      earlier.push(sound);
      yield { name, bytes: Uint8Array.from(FeedMessage.encode(FeedMessage.fromObject(message)).finish()) };
    }
  }
  return { ...simulation, snapshots };
}
