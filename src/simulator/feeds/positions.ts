/** Styles with vehicle positions and no trip updates. */
import type { Scenario } from '../options';
import { Random } from '../random';
import { move, type Point, pointAlong } from '../world/geometry';
import { fullDataset, STANDARD_HABITS, writePlainHeader, writeVehicle } from './entities';
import { isOnTheRoad, locate, nextStop, type Report, reportOn } from './report';
import type { FeedStyle } from './style';
import { VEHICLE_STATUS } from './wire';

/** Seconds before its expected arrival from which a vehicle is INCOMING_AT. */
const INCOMING = 10;
/** In seconds, on top of the feed's lag. */
const OLDEST_FRESH_FIX = 7;
const STALE_SHARE = 0.03;
const OUTLIER_SHARE = 0.004;
const OUTLIER_METRES = [200, 3000] as const;

function statusOf(report: Report): number {
  if (report.state === 'standing') return VEHICLE_STATUS.stoppedAt;
  const near = nextStop(report).arrival - report.time <= INCOMING;
  return near ? VEHICLE_STATUS.incomingAt : VEHICLE_STATUS.inTransitTo;
}

/** Stop and status, with no GPS. */
export const status: FeedStyle = {
  ...STANDARD_HABITS,
  feeds: (scenario) => [
    fullDataset('vehicles', (wire, report) => {
      if (!isOnTheRoad(report)) return;
      const { call } = nextStop(report);
      const stop = { id: call.stop.id, sequence: call.sequence, status: statusOf(report) };
      writeVehicle(wire, report, { trip: { id: true, startDate: true, route: true }, stop }, scenario);
    }),
  ],
};

/** When a vehicle's latest fix was taken. Where none came in, it is the one of the snapshot before. */
function fixTime(vehicleId: string, time: number, scenario: Scenario): number {
  const random = new Random(scenario.seed, 'fix', vehicleId, time);
  if (random.chance(STALE_SHARE)) return fixTime(vehicleId, time - scenario.interval, scenario);
  return time - random.integer(0, Math.min(OLDEST_FRESH_FIX, scenario.interval - 1));
}

function isLayingOver({ run, state, time }: Report): boolean {
  return state === 'planned' && run.fate !== 'cancelled' && time >= run.layoverFrom;
}

function wildAtTimes(report: Report, scenario: Scenario): Point {
  const fix = locate(report, scenario);
  const random = new Random(scenario.seed, 'outlier', report.run.key, report.time);
  if (!random.chance(OUTLIER_SHARE)) return fix;
  return move(fix, random.between(0, 2 * Math.PI), random.between(...OUTLIER_METRES));
}

/** A trip_id and a position. A vehicle takes its next trip's ID as soon as it has finished the last. */
export const gps: FeedStyle = {
  ...STANDARD_HABITS,
  feeds: (scenario) => [
    {
      name: 'vehicles',
      version: '2.0',
      writeHeader: writePlainHeader,
      writeEntities(wire, _reports, { time, listings }) {
        for (const listing of listings) {
          const report = reportOn(listing, fixTime(listing.run.vehicleId, time, scenario), scenario);
          if (!report || !(isOnTheRoad(report) || isLayingOver(report))) continue;
          writeVehicle(
            wire,
            report,
            { trip: { id: true }, position: wildAtTimes(report, scenario) },
            scenario,
          );
        }
      },
    },
  ],
};

/** Seconds into a run between stops at which a train passes its next signal, after the one that it leaves by. */
const SIGNAL_SPACING = 22;

/** As in Boston: a report is renewed only when its status or its stretch of track changes, and bears that time. */
export const dated: FeedStyle = {
  ...STANDARD_HABITS,
  feeds: (scenario) => [
    fullDataset('vehicles', (wire, report) => {
      if (!isOnTheRoad(report)) return;
      const { run, passed, state, time } = report;
      const since =
        state === 'standing'
          ? run.visits[passed].arrival
          : time - ((time - run.visits[passed - 1].departure) % SIGNAL_SPACING);
      const { call } = nextStop(report);
      const status = state === 'standing' ? VEHICLE_STATUS.stoppedAt : VEHICLE_STATUS.inTransitTo;
      // A train is drawn in the middle of its stretch of track.
      const share =
        state === 'standing'
          ? 1
          : Math.min((since - run.visits[passed - 1].departure + SIGNAL_SPACING / 2) / call.runTime, 0.9);
      const position = passed === 0 ? call.stop.station : pointAlong(call.path, share);
      const stop = { id: call.stop.id, sequence: call.sequence, status };
      writeVehicle(
        wire,
        { ...report, time: since },
        { trip: { id: true, route: true }, stop, position },
        scenario,
      );
    }),
  ],
};

/** Seconds on either side of a stop for which a bus is said to be at it. */
const NEARBY = 25;

/** As Washington's buses: STOPPED_AT whenever a stop is near, moving or not, with GPS and speed. */
export const nearby: FeedStyle = {
  ...STANDARD_HABITS,
  feeds: (scenario) => [
    fullDataset('vehicles', (wire, report) => {
      if (!isOnTheRoad(report)) return;
      const { run, passed, time } = report;
      const near = run.visits.find(
        ({ arrival, departure }) => time > arrival - NEARBY && time < departure + NEARBY,
      );
      const { stop, sequence } = near ?? run.visits[passed];
      const status = near ? VEHICLE_STATUS.stoppedAt : VEHICLE_STATUS.inTransitTo;
      const fix = locate(report, scenario);
      const trip = { id: true, route: true };
      writeVehicle(
        wire,
        report,
        { trip, position: fix, motion: fix, stop: { id: stop.id, sequence, status } },
        scenario,
      );
    }),
  ],
};
