/** Whether the stops, routes and trips of each transfer fit together. */
import { getOrAdd } from '../../../base/collections';
import { metresBetween } from '../../../base/geo';
import { isoDate } from '../../../base/time';
import type { Route, Stop } from '../../../schedule/network';
import type { Schedule, Transfer } from '../../../schedule/schedule';
import type { Service } from '../../../schedule/services';
import type { ScheduledTrip } from '../../../schedule/trips';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { placesOf } from '../plausibility/subjects';
import { atRow, kindOf, PLATFORM, relatedTrip, STATION } from './findings';
import { sharedDayFinder } from './sharedDays';

export const MAX_METRES = 10_000;
/** Half an hour's walk. */
export const LONG_METRES = 2000;
export const IN_SEAT = 4;

const LOCATION_TYPE: Rule = {
  code: 'InvalidTransferStop',
  severity: 'Error',
  explanation:
    'A transfer must join stops or stations, and one between linked trips (types 4 and 5) must join stops.',
  fix: 'Name the stop or platform that the vehicle serves.',
  alsoKnownAs: ['transfer_with_invalid_stop_location_type'],
};
const WRONG_ROUTE: Rule = {
  code: 'TransferTripNotOnRoute',
  severity: 'Error',
  explanation: 'A transfer names a trip and a route that the trip does not belong to.',
  fix: 'Correct the route, or leave it empty.',
  alsoKnownAs: ['transfer_with_invalid_trip_and_route'],
};
const WRONG_STOP: Rule = {
  code: 'TransferTripNotAtStop',
  severity: 'Error',
  explanation:
    'A transfer names a trip and a stop or station that the trip does not serve, so it never applies.',
  fix: 'Correct the stop or the trip.',
  alsoKnownAs: ['transfer_with_invalid_trip_and_stop'],
};
const MID_TRIP: Rule = {
  code: 'LinkedTripsMidTrip',
  severity: 'Warning',
  explanation:
    'Linked trips (types 4 and 5) are joined somewhere other than the end of the first and the start of the second.',
  fix: 'Correct the stop, or split the trip where the vehicle changes its work.',
  alsoKnownAs: ['transfer_with_suspicious_mid_trip_in_seat'],
};
const MODE_CHANGE: Rule = {
  code: 'InSeatTransferChangesMode',
  severity: 'Warning',
  explanation: 'Riders are told to stay on board between trips of different modes of transport.',
  fix: 'Correct the transfer_type or the route_type.',
  alsoKnownAs: ['inconsistent_route_type_for_in_seat_transfer'],
};
const AMBIGUOUS_LINK: Rule = {
  code: 'AmbiguousLinkedTrips',
  severity: 'Error',
  explanation:
    'The trips that one trip continues as, or from, must share a service_id or else never run on the same day.',
  fix: 'Give trips that split or join one service_id, and keep the days of alternatives apart.',
};
const TOO_FAR: Rule = {
  code: 'TransferTooFar',
  severity: 'Warning',
  explanation: `A transfer joins stops more than ${MAX_METRES / 1000} km apart.`,
  fix: 'Check the two stop IDs and their coordinates.',
  alsoKnownAs: ['transfer_distance_too_large'],
};
const LONG: Rule = {
  code: 'LongTransfer',
  severity: 'Information',
  explanation: `A transfer joins stops more than ${LONG_METRES / 1000} km apart, which few riders would walk.`,
  fix: 'Check the two stop IDs and their coordinates.',
  alsoKnownAs: ['transfer_distance_above_2_km'],
};

type ReportTransfer = (transfer: Transfer, rule: Rule, details: string) => void;

export const isLink = ({ type }: Transfer): boolean => type === IN_SEAT || type === 5;

function checkEnd(transfer: Transfer, side: 'from' | 'to', fault: ReportTransfer): void {
  const stop: Stop | null = transfer[side];
  const route: Route | null = transfer[`${side}Route`];
  const trip: ScheduledTrip | null = transfer[`${side}Trip`];
  if (route && trip?.route && trip.route !== route)
    fault(
      transfer,
      WRONG_ROUTE,
      `${side}_route_id is ${route.id}, but trip ${trip.id} is on route ${trip.route.id}.`,
    );
  if (!stop || !kindOf(stop)) return;
  if (stop.locationType !== PLATFORM && (stop.locationType !== STATION || isLink(transfer)))
    return fault(
      transfer,
      LOCATION_TYPE,
      `${side}_stop_id ${stop.id} is ${kindOf(stop)}, in a transfer of type ${transfer.type}.`,
    );
  if (!trip || trip.from === trip.to) return;
  const { stops } = trip.pattern;
  if (!stops.some((served) => served === stop || served?.parent === stop))
    fault(transfer, WRONG_STOP, `Trip ${trip.id} does not serve ${side}_stop_id ${stop.id}.`);
  else if (isLink(transfer) && stops.at(side === 'from' ? -1 : 0) !== stop)
    fault(transfer, MID_TRIP, `Trip ${trip.id} does not ${side === 'from' ? 'end' : 'start'} at ${stop.id}.`);
}

function checkContinuations(schedule: Schedule, fault: ReportTransfer): void {
  const sharedDay = sharedDayFinder();
  const links = schedule.transfers.filter(isLink);
  for (const [own, other] of [
    ['fromTrip', 'toTrip'],
    ['toTrip', 'fromTrip'],
  ] as const) {
    const linked = new Map<ScheduledTrip, Set<Service>>();
    for (const transfer of links) {
      const [trip, service] = [transfer[own], transfer[other]?.service];
      if (!trip || !service) continue;
      const services = getOrAdd(linked, trip, () => new Set());
      if (services.has(service)) continue;
      const rival = [...services].find((earlier) => !Number.isNaN(sharedDay(earlier, service)));
      services.add(service);
      if (!rival) continue;
      const day = isoDate(sharedDay(rival, service));
      fault(
        transfer,
        AMBIGUOUS_LINK,
        `Trip ${trip.id} is linked with trips of services ${rival.id} and ${service.id}, which both run on ${day}.`,
      );
    }
  }
}

export const TRANSFER_CHECK: ScheduleCheck = {
  rules: [LOCATION_TYPE, WRONG_ROUTE, WRONG_STOP, MID_TRIP, MODE_CHANGE, AMBIGUOUS_LINK, TOO_FAR, LONG],
  run(schedule, report) {
    const fault: ReportTransfer = ({ row, from, to, fromTrip, toTrip }, rule, details) =>
      report(rule, () => ({
        ...atRow(schedule.table('transfers.txt'), row, details),
        objectName: from?.name,
        related: [fromTrip, toTrip].filter((trip) => trip !== null).map(relatedTrip),
        geometry: placesOf([from, to]),
      }));
    for (const transfer of schedule.transfers) {
      checkEnd(transfer, 'from', fault);
      checkEnd(transfer, 'to', fault);
      const { from, to, type } = transfer;
      const [before, after] = [transfer.fromTrip?.route, transfer.toTrip?.route];
      if (type === IN_SEAT && before && after && before.mode !== after.mode)
        fault(
          transfer,
          MODE_CHANGE,
          `Route ${before.id} is ${before.mode}, and route ${after.id} is ${after.mode}.`,
        );
      if (!from?.located || !to?.located) continue;
      const metres = metresBetween(from.latitude, from.longitude, to.latitude, to.longitude);
      if (metres > LONG_METRES)
        fault(
          transfer,
          metres > MAX_METRES ? TOO_FAR : LONG,
          `${from.id} and ${to.id} are ${(metres / 1000).toFixed(1)} km apart.`,
        );
    }
    checkContinuations(schedule, fault);
  },
};
