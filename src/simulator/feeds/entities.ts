/** Trip updates and vehicle positions with no extensions. A style chooses which fields to fill. */
import { clockTime } from '../clock';
import type { Scenario } from '../options';
import { type Point, toDegrees } from '../world/geometry';
import type { ScheduledTrip } from '../world/timetable';
import type { Label } from './listing';
import type { Report } from './report';
import type { Feed, FeedStyle } from './style';
import { ENTITY, EVENT, HEADER, MESSAGE, STOP_TIME, TRIP, UPDATE, VEHICLE, type Wire } from './wire';

const POSITION = { latitude: 1, longitude: 2, bearing: 3, speed: 5 };
const DESCRIPTOR = { id: 1, label: 2 };
const MODIFIED_TRIP = { field: 7, modifications: 1, trip: 2, startDate: 4 };
const SCHEDULED = 0;
const CANCELED = 3;
const FULL_DATASET = 0;

/** Which fields a trip descriptor has. */
export interface TripFields extends Partial<
  Record<'id' | 'startTime' | 'startDate' | 'route' | 'direction', boolean>
> {
  /** The entity ID of its TripModifications, which makes it a `modified_trip`. */
  modifications?: string;
}
export const EVERY_TRIP_FIELD: TripFields = {
  id: true,
  startTime: true,
  startDate: true,
  route: true,
  direction: true,
};

export interface StopEvent {
  delay?: number;
  time?: number;
}

export interface StopTime {
  sequence?: number;
  stopId?: string;
  arrival?: StopEvent;
  departure?: StopEvent;
  relationship?: number;
}

export interface TripUpdate {
  trip: TripFields;
  stopTimes: StopTime[];
  delay?: number;
  /** The report's time, unless given. */
  timestamp?: number;
}

export interface VehiclePosition {
  trip: TripFields;
  position?: Point;
  /** Radians anticlockwise from east, and metres a second. */
  motion?: { heading: number; speed: number };
  stop?: { id: string; sequence: number; status: number };
}

function scheduledTripId(trip: ScheduledTrip): string {
  return `T${trip.number}`;
}

/** A new ID shares no text with the old one. */
function tripId({ owner, shift }: Label): string {
  return shift === 0
    ? scheduledTripId(owner.trip)
    : `X${(owner.key * 60 + shift).toString(36).toUpperCase()}`;
}

/** What the styles with no extensions have in common. */
export const STANDARD_HABITS: Omit<FeedStyle, 'feeds'> = {
  renamedAtDispatch: 0,
  announcesCancellations: true,
  scheduledTripId,
  tripId,
};

export function writePlainHeader(wire: Wire): void {
  wire.uint(HEADER.incrementality, FULL_DATASET);
}

export function fullDataset(name: string, writeReport: (wire: Wire, report: Report) => void): Feed {
  return {
    name,
    version: '2.0',
    writeHeader: writePlainHeader,
    writeEntities(wire, reports) {
      for (const report of reports) writeReport(wire, report);
    },
  };
}

function writeTrip(wire: Wire, field: number, { label, state }: Report, fields: TripFields): void {
  const { trip, serviceDate } = label.owner;
  wire.open(field);
  if (fields.id) wire.text(TRIP.id, tripId(label));
  if (fields.startTime) wire.text(TRIP.startTime, clockTime(trip.start));
  if (fields.startDate) wire.text(TRIP.startDate, serviceDate);
  wire.uint(TRIP.relationship, state === 'cancelled' ? CANCELED : SCHEDULED);
  if (fields.route) wire.text(TRIP.route, trip.pattern.route.id);
  if (fields.direction) wire.uint(TRIP.direction, trip.pattern.direction);
  if (fields.modifications) {
    wire.open(MODIFIED_TRIP.field).text(MODIFIED_TRIP.modifications, fields.modifications);
    wire.text(MODIFIED_TRIP.trip, scheduledTripId(trip)).text(MODIFIED_TRIP.startDate, serviceDate).close();
  }
  wire.close();
}

function writeDescriptor(wire: Wire, field: number, { run }: Report): void {
  wire.open(field).text(DESCRIPTOR.id, run.vehicleId).text(DESCRIPTOR.label, `Bus ${run.vehicleId}`).close();
}

function writeEvent(wire: Wire, field: number, { delay, time }: StopEvent): void {
  wire.open(field);
  if (delay !== undefined) wire.int(EVENT.delay, delay);
  if (time !== undefined) wire.uint(EVENT.time, time);
  wire.close();
}

export function tripEntityId({ run }: Report): string {
  return `trip-${run.key}`;
}

export function writeTripUpdate(wire: Wire, report: Report, update: TripUpdate, scenario: Scenario): void {
  wire.open(MESSAGE.entity).text(ENTITY.id, tripEntityId(report)).open(ENTITY.tripUpdate);
  writeTrip(wire, UPDATE.trip, report, update.trip);
  for (const { sequence, stopId, arrival, departure, relationship } of update.stopTimes) {
    wire.open(UPDATE.stopTime);
    if (sequence !== undefined) wire.uint(STOP_TIME.sequence, sequence);
    if (arrival) writeEvent(wire, STOP_TIME.arrival, arrival);
    if (departure) writeEvent(wire, STOP_TIME.departure, departure);
    if (stopId !== undefined) wire.text(STOP_TIME.stop, stopId);
    if (relationship !== undefined) wire.uint(STOP_TIME.relationship, relationship);
    wire.close();
  }
  if (scenario.vehicleDescriptors && report.state !== 'cancelled')
    writeDescriptor(wire, UPDATE.vehicle, report);
  wire.uint(UPDATE.timestamp, update.timestamp ?? report.time);
  if (update.delay !== undefined) wire.int(UPDATE.delay, update.delay);
  wire.close().close();
}

export function writeVehicle(wire: Wire, report: Report, vehicle: VehiclePosition, scenario: Scenario): void {
  const { position, motion, stop } = vehicle;
  wire.open(MESSAGE.entity).text(ENTITY.id, `vehicle-${report.run.key}`).open(ENTITY.vehicle);
  writeTrip(wire, VEHICLE.trip, report, vehicle.trip);
  if (position) {
    const { latitude, longitude } = toDegrees(position);
    wire.open(VEHICLE.position).float(POSITION.latitude, latitude).float(POSITION.longitude, longitude);
    if (motion) {
      wire.float(POSITION.bearing, Math.round(450 - (motion.heading * 180) / Math.PI) % 360);
      wire.float(POSITION.speed, Math.round(motion.speed * 2) / 2);
    }
    wire.close();
  }
  if (stop) wire.uint(VEHICLE.sequence, stop.sequence).uint(VEHICLE.status, stop.status);
  wire.uint(VEHICLE.timestamp, report.time);
  if (stop) wire.text(VEHICLE.stop, stop.id);
  if (scenario.vehicleDescriptors) writeDescriptor(wire, VEHICLE.descriptor, report);
  wire.close().close();
}

/** A style with one stream, of trip updates alone. A run is left out where `describe` gives `null`. */
export function tripUpdateStyle(describe: (report: Report) => TripUpdate | null): FeedStyle {
  return {
    ...STANDARD_HABITS,
    feeds: (scenario) => [
      fullDataset('trips', (wire, report) => {
        const update = describe(report);
        if (update) writeTripUpdate(wire, report, update, scenario);
      }),
    ],
  };
}
