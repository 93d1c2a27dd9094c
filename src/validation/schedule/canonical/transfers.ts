/** Notices about transfers. */
import type { Transfer } from '../../../schedule/schedule';
import { type AddNotice, enumName, sampleAt } from '../notices';
import { metresApart, placeOf } from '../plausibility/subjects';
import { PLATFORM, STATION } from '../reference/findings';
import { IN_SEAT, isLink, LONG_METRES, MAX_METRES } from '../reference/transfers';
import { NOWHERE } from '../shapes/stopsOnShapes';
import type { LoadedFeed } from './loading';

function noticeEnd(feed: LoadedFeed, transfer: Transfer, side: 'from' | 'to', notice: AddNotice): void {
  const table = feed.schedule.table('transfers.txt');
  const { row } = transfer;
  const [stop, trip] = [transfer[side], transfer[`${side}Trip`]];
  const [stopField, tripField, routeField] = ['stop', 'trip', 'route'].map((kind) => `${side}_${kind}_id`);
  const [stopId, tripId, routeId] = [stopField, tripField, routeField].map((field) =>
    table.column(field).text(row),
  );
  const csvRowNumber = table.line(row);

  const [needed, reads] = isLink(transfer) ? [tripField, ['stops.txt', 'stop_times.txt']] : [stopField, []];
  if (
    table.column(needed).isEmpty(row) &&
    !table.column('transfer_type').isEmpty(row) &&
    feed.hasLoaded(table.name, ...reads)
  )
    notice('missing_required_field', () => ({ filename: table.name, csvRowNumber, fieldName: needed }));
  const expectedRouteId = trip && feed.schedule.table('trips.txt').column('route_id').text(trip.row);
  if (expectedRouteId && routeId !== '' && routeId !== expectedRouteId)
    notice('transfer_with_invalid_trip_and_route', () => ({
      csvRowNumber,
      tripFieldName: tripField,
      tripId,
      routeFieldName: routeField,
      routeId,
      expectedRouteId,
    }));
  if (!stop) return;

  const type = stop.locationType;
  if (type !== PLATFORM && (type !== STATION || isLink(transfer)))
    notice('transfer_with_invalid_stop_location_type', () => ({
      csvRowNumber,
      stopIdFieldName: stopField,
      stopId,
      locationTypeValue: type,
      locationTypeName: enumName('location_type', type),
    }));
  if (!trip) return;
  const { stops } = trip.pattern;
  if (
    !stops.some((served) =>
      type === PLATFORM ? served === stop : type === STATION && served?.parent === stop,
    )
  )
    notice('transfer_with_invalid_trip_and_stop', () => ({
      csvRowNumber,
      tripFieldName: tripField,
      tripId,
      stopFieldName: stopField,
      stopId,
    }));
  if (isLink(transfer) && stops.includes(stop) && stops.at(side === 'from' ? -1 : 0) !== stop)
    notice('transfer_with_suspicious_mid_trip_in_seat', () => ({
      csvRowNumber,
      tripIdFieldName: tripField,
      tripId,
      stopIdFieldName: stopField,
      stopId,
    }));
}

export function noticeTransfers(feed: LoadedFeed, notice: AddNotice): void {
  const table = feed.schedule.table('transfers.txt');
  for (const transfer of feed.schedule.transfers) {
    const { row, from, to, fromRoute, toRoute } = transfer;
    noticeEnd(feed, transfer, 'from', notice);
    noticeEnd(feed, transfer, 'to', notice);
    if (transfer.type === IN_SEAT && fromRoute && toRoute) {
      const [fromRouteType, toRouteType] = [fromRoute, toRoute].map(({ type }) =>
        enumName('route_type', type),
      );
      if (fromRouteType !== toRouteType)
        notice('inconsistent_route_type_for_in_seat_transfer', () => ({
          ...sampleAt(table, row, 'csvRowNumber fromRouteId toRouteId'),
          fromRouteType,
          toRouteType,
        }));
    }
    if (table.column('from_stop_id').isEmpty(row) || table.column('to_stop_id').isEmpty(row)) continue;
    const metres = metresApart(placeOf(from) ?? NOWHERE, placeOf(to) ?? NOWHERE);
    if (metres > LONG_METRES)
      notice(metres > MAX_METRES ? 'transfer_distance_too_large' : 'transfer_distance_above_2_km', () => ({
        ...sampleAt(table, row, 'csvRowNumber fromStopId toStopId'),
        distanceKm: metres / 1000,
      }));
  }
}
