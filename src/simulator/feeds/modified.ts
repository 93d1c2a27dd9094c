/**
 * Detours as TripModifications, in a feed of their own. Once its detour is announced, a run's updates go by
 * `modified_trip` and give nothing but the modified trip's stop_sequence. Its positions keep the plain trip ID.
 */
import { toDegrees } from '../world/geometry';
import { PLANNED_DWELL } from '../world/network';
import type { Run } from '../world/operation';
import { EVERY_TRIP_FIELD, fullDataset, STANDARD_HABITS, writeTripUpdate, writeVehicle } from './entities';
import { plainUpdate } from './plain';
import { encodePolyline } from './polyline';
import { isOnTheRoad, locate, type Report } from './report';
import type { FeedStyle } from './style';
import { ENTITY, MESSAGE, type Wire } from './wire';

/** Field numbers, from gtfs-realtime.proto. */
const RARE_ENTITY = { shape: 6, modifications: 8 };
const SHAPE = { id: 1, polyline: 2 };
const MODIFICATIONS = { selectedTrips: 1, serviceDate: 3, modification: 4 };
const SELECTED = { trip: 1, shape: 2 };
const MODIFICATION = { start: 1, end: 2, delay: 3, replacement: 4 };
const SELECTOR = { sequence: 1 };
const REPLACEMENT = { travelTime: 1, stop: 2 };

const isDetoured = ({ run: { change }, time }: Report): boolean =>
  change?.kind === 'rerouted' && time >= change.announced;
const detourId = ({ key }: Run): string => `detour-${key}`;

function writeDetour(wire: Wire, { run }: Report): void {
  const { visits, trip } = run;
  const id = detourId(run);
  const polyline = encodePolyline(visits.flatMap(({ path }) => path).map(toDegrees));
  wire.open(MESSAGE.entity).text(ENTITY.id, `shape-${id}`);
  wire.open(RARE_ENTITY.shape).text(SHAPE.id, id).text(SHAPE.polyline, polyline).close().close();

  // One stop that the timetable lacks stands in for two of the trip's own.
  const at = visits.findIndex(({ offsets }) => !offsets);
  const [before, replacement, rejoin] = visits.slice(at - 1);
  const travelTime = before.offsets!.departure - before.offsets!.arrival + replacement.runTime;
  const rejoins = before.offsets!.arrival + travelTime + PLANNED_DWELL + rejoin.runTime;
  wire.open(MESSAGE.entity).text(ENTITY.id, id).open(RARE_ENTITY.modifications);
  wire.open(MODIFICATIONS.selectedTrips).text(SELECTED.trip, STANDARD_HABITS.scheduledTripId(trip));
  wire.text(SELECTED.shape, id).close();
  wire.text(MODIFICATIONS.serviceDate, run.serviceDate).open(MODIFICATIONS.modification);
  wire.open(MODIFICATION.start).uint(SELECTOR.sequence, trip.pattern.calls[at].sequence).close();
  wire
    .open(MODIFICATION.end)
    .uint(SELECTOR.sequence, trip.pattern.calls[at + 1].sequence)
    .close();
  wire.int(MODIFICATION.delay, rejoins - rejoin.offsets!.arrival);
  wire.open(MODIFICATION.replacement).int(REPLACEMENT.travelTime, travelTime);
  wire.text(REPLACEMENT.stop, replacement.stop.id).close();
  wire.close().close().close();
}

export const modified: FeedStyle = {
  ...STANDARD_HABITS,
  feeds: (scenario) => [
    fullDataset('trips', (wire, report) => {
      const stopTimes = report.ahead.map(({ arrival, departure }, at) => ({
        sequence: report.passed + at + 1,
        arrival: { time: arrival },
        departure: { time: departure },
      }));
      const update = isDetoured(report)
        ? { trip: { modifications: detourId(report.run) }, stopTimes }
        : plainUpdate(report);
      writeTripUpdate(wire, report, update, scenario);
      if (scenario.vehicleEntities && isOnTheRoad(report))
        writeVehicle(wire, report, { trip: EVERY_TRIP_FIELD, position: locate(report, scenario) }, scenario);
    }),
    fullDataset('detours', (wire, report) => {
      if (isDetoured(report)) writeDetour(wire, report);
    }),
  ],
};
