import type { ReactElement } from 'react';
import { parseGtfsDate } from '../../base/time';
import { formatCount } from '../../base/units';
import type { ScheduleMetadata, ScheduleSummary } from '../../pipeline/api';
import { formatDay, formatDays, sentenceCase } from '../common/format';
import { useEngineQuery } from '../state/useEngineQuery';

type Facts = Record<string, string | null>;

const date = (iso: string): string => formatDay(parseGtfsDate(iso.replaceAll('-', '')));
const range = (from?: string | null, to?: string | null): string | null =>
  from || to ? `${from ? date(from) : '…'} – ${to ? date(to) : '…'}` : null;
const yesOrNo = (holds: boolean): string => (holds ? 'Yes' : 'No');

function factGroups({ days, timeZone }: ScheduleSummary, metadata: ScheduleMetadata): Facts[] {
  const { stats } = metadata;
  const share = (count: number, total: number): string | null =>
    total > 0 ? `${formatCount(count)} (${Math.floor((100 * count) / total)}%)` : null;
  const some = (count: number): string | null => (count > 0 ? formatCount(count) : null);
  const service = days && formatDays(days);
  const declared = range(metadata.start_date, metadata.end_date);
  return [
    {
      Agencies: metadata.networks.join(', '),
      'Time zone': timeZone,
      Modes: metadata.modes.map(sentenceCase).join(', '),
      'Service runs': service,
      'Calendars declare': declared === service ? null : declared,
      'Publisher’s dates': range(
        Object.values(metadata.feed_start_dates)[0],
        Object.values(metadata.feed_end_dates)[0],
      ),
      Contact: Object.values(metadata.feed_contact_emails).join(', '),
      Shapes: yesOrNo(metadata.has_shapes),
      Fares: yesOrNo(metadata.has_fares),
      Pathways: yesOrNo(metadata.has_pathways),
      'Stops booked by phone': yesOrNo(metadata.some_stops_need_phone_agency),
      'Stops arranged with the driver': yesOrNo(metadata.some_stops_need_phone_driver),
    },
    {
      Stops: formatCount(stats.stops_count),
      Stations: formatCount(stats.stop_areas_count),
      'Stop points and platforms': formatCount(stats.stop_points_count),
      'With wheelchair information': share(stats.stops_with_wheelchair_info_count, stats.stops_count),
      Transfers: some(stats.transfers_count),
    },
    {
      Routes: some(stats.routes_count),
      'With a colour': share(stats.routes_with_custom_color_count, stats.routes_count),
      'With a short name': share(stats.routes_with_short_name_count, stats.routes_count),
      'With a long name': share(stats.routes_with_long_name_count, stats.routes_count),
    },
    {
      Trips: some(stats.trips_count),
      'With a shape': share(stats.trips_with_shape_count, stats.trips_count),
      'With a headsign': share(stats.trips_with_trip_headsign_count, stats.trips_count),
      'With wheelchair information': share(stats.trips_with_wheelchair_info_count, stats.trips_count),
      'With bicycle information': share(stats.trips_with_bike_info_count, stats.trips_count),
    },
    {
      'Fare attributes': some(stats.fares_attribute_count),
      'Fare rules': some(stats.fares_rules_count),
      'Fare products': some(stats.fares_products_count),
      'Fare media': some(stats.fares_media_count),
    },
    metadata.networks.length > 1
      ? Object.fromEntries(
          Object.entries(metadata.networks_start_end_dates).map(([name, own]) => [
            name,
            range(own?.start_date, own?.end_date),
          ]),
        )
      : {},
  ];
}

export function Metadata({ schedule }: { schedule: ScheduleSummary }): ReactElement {
  const { value, error } = useEngineQuery(schedule.name, (engine) => engine.metadata(schedule.name));
  const groups = (value ? factGroups(schedule, value) : []).map((facts) =>
    Object.entries(facts).filter(([, fact]) => fact),
  );
  return (
    <section className="card">
      <h2>{schedule.name}</h2>
      {error && <p role="alert">{error}</p>}
      {groups.map(
        (facts, index) =>
          facts.length > 0 && (
            <dl key={index} className="metadata">
              {facts.map(([name, fact]) => (
                <div key={name}>
                  <dt>{name}</dt>
                  <dd>{fact}</dd>
                </div>
              ))}
            </dl>
          ),
      )}
    </section>
  );
}
