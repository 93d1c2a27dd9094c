/** The New York subway's style: version 1.0, no stop_sequence, and a vehicle entity after each trip update. */
import { clockTime, pad } from '../clock';
import { Random } from '../random';
import type { ScheduledTrip } from '../world/timetable';
import type { Label, Listing } from './listing';
import { type Report, reportOn } from './report';
import type { FeedStyle } from './style';
import {
  ENTITY,
  EVENT,
  MESSAGE,
  STOP_TIME,
  TIME_RANGE,
  TRIP,
  UPDATE,
  VEHICLE,
  VEHICLE_STATUS,
  type Wire,
} from './wire';

/** Field numbers, from the NYCT extension. */
const EXTENSION = 1001;
const NYCT_HEADER = { version: 1, replacementPeriod: 2 };
const REPLACEMENT = { route: 1, period: 2 };
const NYCT_TRIP = { trainId: 1, isAssigned: 2, direction: 3 };
const NYCT_STOP = { scheduledTrack: 1, actualTrack: 2 };

const NORTH = 1;
const SOUTH = 3;
const NO_OCCUPANCY_DATA = 7;
const REPLACEMENT_PERIOD = 1800;
const REDESIGNATED_SHARE = 0.15;

/** The number is the origin time, in hundredths of a minute. */
function originId({ pattern, start }: ScheduledTrip, shift: number): string {
  return `${pad(Math.round((start + shift) / 0.6), 6)}_${pattern.route.id}..${'NS'[pattern.direction]}`;
}

function tripId({ owner, shift }: Label): string {
  return originId(owner.trip, shift);
}

/** The first character changes at dispatch, and for some trains again on the way. */
function trainId({ run, state, passed }: Report): string {
  const { pattern, start } = run.trip;
  const random = new Random(run.key);
  const redesignated =
    random.chance(REDESIGNATED_SHARE) && passed >= random.integer(0, run.visits.length - 2);
  const designator = state === 'planned' ? '0' : redesignated ? random.pick(['=', '=', '/', '$']) : '1';
  const origin =
    clockTime(start % 86_400)
      .slice(0, 5)
      .replace(':', '') + (start % 60 >= 30 ? '+' : '');
  const ends = [pattern.calls[0], pattern.calls[pattern.calls.length - 1]].map(({ stop }) => stop.station.id);
  return `${designator}${pattern.route.id} ${origin} ${ends.join('/')}`;
}

function writeTrip(wire: Wire, field: number, report: Report, train: string): void {
  const { owner, shift } = report.label;
  const { route, direction } = owner.trip.pattern;
  wire
    .open(field)
    .text(TRIP.id, tripId(report.label))
    .text(TRIP.startTime, clockTime(owner.trip.start + shift));
  wire.text(TRIP.startDate, owner.serviceDate).text(TRIP.route, route.id);
  wire.open(EXTENSION).text(NYCT_TRIP.trainId, train);
  if (report.state !== 'planned') wire.uint(NYCT_TRIP.isAssigned, 1);
  wire
    .uint(NYCT_TRIP.direction, direction === 0 ? NORTH : SOUTH)
    .close()
    .close();
}

function writeStopTimes(wire: Wire, { run, ahead, state, time }: Report): void {
  const side = run.trip.pattern.direction === 0 ? '2' : '1';
  ahead.forEach(({ call, arrival, departure, skipped }, i) => {
    if (skipped) return;
    // One time serves as arrival and departure, and it keeps up with the clock while a train stands.
    const only = call.path.length === 0 ? departure : i === 0 && state === 'standing' ? time : arrival;
    const track = call.stop.id[0] + side;
    wire.open(UPDATE.stopTime);
    wire.open(STOP_TIME.arrival).uint(EVENT.time, only).close();
    wire.open(STOP_TIME.departure).uint(EVENT.time, only).close();
    wire.text(STOP_TIME.stop, call.stop.id).uint(STOP_TIME.occupancy, NO_OCCUPANCY_DATA);
    wire.open(EXTENSION).text(NYCT_STOP.scheduledTrack, track).text(NYCT_STOP.actualTrack, track).close();
    wire.close();
  });
}

/** As on the A, C and E, a train between stops is still STOPPED_AT the last one, dated when it was there. */
function writeVehicleState(wire: Wire, { run, ahead, state, passed, time }: Report): void {
  if (state === 'planned') {
    wire.uint(VEHICLE.timestamp, ahead[0].departure).text(VEHICLE.stop, ahead[0].call.stop.id);
    return;
  }
  const standing = state === 'standing';
  const index = standing
    ? passed
    : run.visits.findLastIndex((visit, i) => i < passed && visit.outcome === 'served');
  const { stop, departure } = run.visits[index];
  wire.uint(VEHICLE.sequence, index).uint(VEHICLE.status, VEHICLE_STATUS.stoppedAt);
  wire.uint(VEHICLE.timestamp, standing ? time : departure).text(VEHICLE.stop, stop.id);
}

export const nyct: FeedStyle = {
  renamedAtDispatch: 0.35,
  announcesCancellations: false,
  scheduledTripId: (trip) => `SIM-Daily-00_${originId(trip, 0)}0${trip.pattern.id.at(-1)}R`,
  tripId,
  feeds: (_scenario, routeIds) => [
    {
      name: 'subway',
      version: '1.0',
      writeHeader(wire, time) {
        wire.open(EXTENSION).text(NYCT_HEADER.version, '1.0');
        for (const id of routeIds) {
          wire.open(NYCT_HEADER.replacementPeriod).text(REPLACEMENT.route, id);
          wire
            .open(REPLACEMENT.period)
            .uint(TIME_RANGE.end, time + REPLACEMENT_PERIOD)
            .close()
            .close();
        }
        wire.close();
      },
      writeEntities(wire, reports) {
        reports.forEach((report, i) => {
          const train = trainId(report);
          const route = report.run.trip.pattern.route.id;
          wire
            .open(MESSAGE.entity)
            .text(ENTITY.id, pad(2 * i + 1, 6) + route)
            .open(ENTITY.tripUpdate);
          writeTrip(wire, UPDATE.trip, report, train);
          writeStopTimes(wire, report);
          wire.close().close();
          wire
            .open(MESSAGE.entity)
            .text(ENTITY.id, pad(2 * i + 2, 6) + route)
            .open(ENTITY.vehicle);
          writeTrip(wire, VEHICLE.trip, report, train);
          writeVehicleState(wire, report);
          wire.close().close();
        });
      },
    },
  ],
};

/** Seconds for which a train holds a station's stretch of track before it stands, and after it has left. */
const OVERREACH = 25;

/** The same run, as the signals see it. */
function bySignals(listing: Listing): Listing {
  const { run } = listing;
  const visits = run.visits.map((visit, at) => ({
    ...visit,
    arrival: at === 0 ? visit.arrival : Math.max(visit.arrival - OVERREACH, run.visits[at - 1].departure + 2),
    departure: visit.departure + (at < run.visits.length - 1 ? OVERREACH : 0),
  }));
  visits.forEach(
    (visit, at) => (visit.departure = Math.min(visit.departure, (visits[at + 1]?.arrival ?? Infinity) - 1)),
  );
  return { ...listing, run: { ...run, visits } };
}

/** As the A, C and E: a train is at a stop for as long as it is on the station's stretch of track. */
export const blocks: FeedStyle = {
  ...nyct,
  feeds: (scenario, routeIds) =>
    nyct.feeds(scenario, routeIds).map((feed) => ({
      ...feed,
      writeEntities(wire, _reports, moment) {
        const reports = moment.listings.map((listing) => reportOn(bySignals(listing), moment.time, scenario));
        feed.writeEntities(
          wire,
          reports.filter((report) => report !== null),
          moment,
        );
      },
    })),
};
