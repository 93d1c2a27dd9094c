/** GTFS-Realtime 2.0 with no extensions: stop_sequence, stop_id, times and delays. Passed stops are dropped. */
import type { Scenario } from '../options';
import {
  EVERY_TRIP_FIELD,
  fullDataset,
  STANDARD_HABITS,
  type TripUpdate,
  tripUpdateStyle,
  type VehiclePosition,
  writeTripUpdate,
  writeVehicle,
} from './entities';
import { type Forecast, isOnTheRoad, locate, nextStop, type Report } from './report';
import { riderStopTime } from './stopTimes';
import type { FeedStyle } from './style';
import { VEHICLE_STATUS } from './wire';

/** Seconds by which positions are fetched ahead of trip updates, where they are two streams. */
const POSITIONS_LEAD = 11;

export function plainUpdate({ run, ahead }: Report): TripUpdate {
  return { trip: EVERY_TRIP_FIELD, stopTimes: ahead.map((forecast) => riderStopTime(run, forecast)) };
}

function plainVehicle(report: Report, scenario: Scenario): VehiclePosition {
  const fix = locate(report, scenario);
  const { stop, sequence } = nextStop(report).call;
  const status = report.state === 'standing' ? VEHICLE_STATUS.stoppedAt : VEHICLE_STATUS.inTransitTo;
  return { trip: EVERY_TRIP_FIELD, position: fix, motion: fix, stop: { id: stop.id, sequence, status } };
}

export const plain: FeedStyle = {
  ...STANDARD_HABITS,
  feeds: (scenario) => [
    fullDataset('trips', (wire, report) => {
      writeTripUpdate(wire, report, plainUpdate(report), scenario);
      if (scenario.vehicleEntities && isOnTheRoad(report))
        writeVehicle(wire, report, plainVehicle(report, scenario), scenario);
    }),
  ],
};

/** The same as two streams, fetched at different moments. Only the trip updates say when a trip starts. */
export const separate: FeedStyle = {
  ...STANDARD_HABITS,
  feeds: (scenario) => [
    fullDataset('trips', (wire, report) => writeTripUpdate(wire, report, plainUpdate(report), scenario)),
    {
      ...fullDataset('vehicles', (wire, report) => {
        if (!isOnTheRoad(report)) return;
        const vehicle = { ...plainVehicle(report, scenario), trip: { id: true, route: true } };
        writeVehicle(wire, report, vehicle, scenario);
      }),
      lead: POSITIONS_LEAD,
    },
  ],
};

/** As Kingston's: the timetable to the minute plus the present delay, so that several stops share one time. */
export const rounded = tripUpdateStyle((report) => {
  const { run, ahead } = report;
  if (ahead.length === 0 || !isOnTheRoad(report)) return plainUpdate(report);
  const planned = ({ call }: Forecast): number => 60 * Math.round((call.offsets?.arrival ?? 0) / 60);
  const { departure: left, offsets } = run.visits[Math.max(0, report.passed - 1)];
  const start = left - 60 * Math.round((offsets?.departure ?? 0) / 60);
  const stopTimes = ahead.map((forecast) => {
    const time = Math.max(start + planned(forecast), report.time);
    return riderStopTime(run, { ...forecast, arrival: time, departure: time });
  });
  return { trip: EVERY_TRIP_FIELD, stopTimes };
});
