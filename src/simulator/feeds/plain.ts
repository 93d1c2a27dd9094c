/** GTFS-Realtime 2.0 with no extensions: stop_sequence, stop_id, times and delays. Passed stops are dropped. */
import { clockTime } from '../clock';
import type { Scenario } from '../options';
import { toDegrees } from '../world/geometry';
import type { ScheduledTrip } from '../world/timetable';
import type { Label } from './listing';
import { locate, type Report } from './report';
import type { FeedStyle } from './style';
import {
  ENTITY,
  EVENT,
  HEADER,
  MESSAGE,
  STOP_TIME,
  TRIP,
  UPDATE,
  VEHICLE,
  VEHICLE_STATUS,
  type Wire,
} from './wire';

const POSITION = { latitude: 1, longitude: 2, bearing: 3, speed: 5 };
const DESCRIPTOR = { id: 1, label: 2 };
const SCHEDULED = 0;
const SKIPPED = 1;
const CANCELED = 3;
const FULL_DATASET = 0;

function scheduledTripId(trip: ScheduledTrip): string {
  return `T${trip.number}`;
}

/** A new ID shares no text with the old one. */
function tripId({ owner, shift }: Label): string {
  return shift === 0
    ? scheduledTripId(owner.trip)
    : `X${(owner.key * 60 + shift).toString(36).toUpperCase()}`;
}

export function writePlainHeader(wire: Wire): void {
  wire.uint(HEADER.incrementality, FULL_DATASET);
}

function writeTrip(wire: Wire, field: number, { label, state }: Report): void {
  const { trip, serviceDate } = label.owner;
  wire.open(field).text(TRIP.id, tripId(label));
  wire.text(TRIP.startTime, clockTime(trip.start)).text(TRIP.startDate, serviceDate);
  wire.uint(TRIP.relationship, state === 'cancelled' ? CANCELED : SCHEDULED);
  wire.text(TRIP.route, trip.pattern.route.id).uint(TRIP.direction, trip.pattern.direction).close();
}

function writeDescriptor(wire: Wire, field: number, { run }: Report): void {
  wire.open(field).text(DESCRIPTOR.id, run.vehicleId).text(DESCRIPTOR.label, `Bus ${run.vehicleId}`).close();
}

function writeTripUpdate(wire: Wire, report: Report, scenario: Scenario): void {
  const { run } = report;
  const writeEvent = (field: number, time: number, offset: number | undefined): void => {
    wire.open(field);
    if (offset !== undefined) wire.int(EVENT.delay, time - (run.dayStart + run.trip.start + offset));
    wire.uint(EVENT.time, time).close();
  };
  wire.open(MESSAGE.entity).text(ENTITY.id, `trip-${run.key}`).open(ENTITY.tripUpdate);
  writeTrip(wire, UPDATE.trip, report);
  const { calls } = run.trip.pattern;
  for (const { call, arrival, departure, skipped } of report.ahead) {
    wire.open(UPDATE.stopTime).uint(STOP_TIME.sequence, call.sequence);
    if (!skipped) {
      if (call.sequence !== calls[0].sequence) writeEvent(STOP_TIME.arrival, arrival, call.offsets?.arrival);
      if (call.sequence !== calls[calls.length - 1].sequence)
        writeEvent(STOP_TIME.departure, departure, call.offsets?.departure);
    }
    wire
      .text(STOP_TIME.stop, call.stop.id)
      .uint(STOP_TIME.relationship, skipped ? SKIPPED : SCHEDULED)
      .close();
  }
  if (scenario.vehicleDescriptors && report.state !== 'cancelled')
    writeDescriptor(wire, UPDATE.vehicle, report);
  wire.uint(UPDATE.timestamp, report.time).close().close();
}

function writeVehicle(wire: Wire, report: Report, scenario: Scenario): void {
  const fix = locate(report, scenario);
  const { latitude, longitude } = toDegrees(fix);
  const { call } = report.ahead.find(({ skipped }) => !skipped) ?? report.ahead[0];
  wire.open(MESSAGE.entity).text(ENTITY.id, `vehicle-${report.run.key}`).open(ENTITY.vehicle);
  writeTrip(wire, VEHICLE.trip, report);
  wire.open(VEHICLE.position).float(POSITION.latitude, latitude).float(POSITION.longitude, longitude);
  wire.float(POSITION.bearing, Math.round(450 - (fix.heading * 180) / Math.PI) % 360);
  wire.float(POSITION.speed, Math.round(fix.speed * 2) / 2).close();
  wire.uint(VEHICLE.sequence, call.sequence);
  wire.uint(
    VEHICLE.status,
    report.state === 'standing' ? VEHICLE_STATUS.stoppedAt : VEHICLE_STATUS.inTransitTo,
  );
  wire.uint(VEHICLE.timestamp, report.time).text(VEHICLE.stop, call.stop.id);
  if (scenario.vehicleDescriptors) writeDescriptor(wire, VEHICLE.descriptor, report);
  wire.close().close();
}

export const plain: FeedStyle = {
  renamedAtDispatch: 0,
  announcesCancellations: true,
  scheduledTripId,
  tripId,
  feeds: (scenario) => [
    {
      name: 'trips',
      version: '2.0',
      writeHeader: writePlainHeader,
      writeEntities(wire, reports) {
        for (const report of reports) {
          writeTripUpdate(wire, report, scenario);
          const onTheRoad = report.state === 'standing' || report.state === 'moving';
          if (scenario.vehicleEntities && onTheRoad) writeVehicle(wire, report, scenario);
        }
      },
    },
  ],
};
