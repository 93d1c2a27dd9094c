/** Alert versions as the alerts table. */
import { localIso } from '../../base/time';
import { fullRouteName, stopName } from '../../schedule/labels';
import { type Field, type Table, tableOf } from '../../tables/table';
import { isLanguageTag, languageOf, type TextField, translationsOf, usualText } from './message';
import { findIn, type TripTarget } from './targets';
import { distinctIds } from './targets';
import type { AlertVersion } from './versions';

const SEPARATOR = ' | ';
const BY_LANGUAGE: readonly TextField[] = ['header_text', 'description_text', 'url'];
/** A faulty feed could otherwise add columns without end. */
const MOST_LANGUAGES = 40;

const listed = (items: (string | undefined)[]): string => distinctIds(items).join(SEPARATOR);
const finite = (time: number): number | null => (Number.isFinite(time) ? time : null);

const languagesOf = ({ message }: AlertVersion): string[] =>
  BY_LANGUAGE.flatMap((field) => translationsOf(message, field).map(languageOf));

const instanceOf = ({ id, startDate, startTime }: TripTarget): string =>
  [id, startDate, startTime].filter(Boolean).join(' ');

function routeNames({ routeIds, schedules }: AlertVersion): string {
  const routes = routeIds.map((id) => findIn(schedules, ({ routesById }) => routesById.get(id)));
  return listed(routes.map((route) => route && fullRouteName(route)));
}

export function alertsTable(alerts: readonly AlertVersion[], zone: string): Table {
  const iso = (time: number): string => (Number.isFinite(time) ? localIso(time, zone) : '..');
  const text = (field: TextField): Field<AlertVersion> => [
    field,
    'text',
    ({ message }) => usualText(message, field),
  ];
  const languages = distinctIds(alerts.flatMap(languagesOf)).filter(isLanguageTag).slice(0, MOST_LANGUAGES);
  const translated = languages.flatMap((language) =>
    BY_LANGUAGE.map((field): Field<AlertVersion> => [
      `${field}_${language}`,
      'text',
      ({ message }) => translationsOf(message, field).find((one) => languageOf(one) === language)?.text,
    ]),
  );
  return tableOf<AlertVersion>(alerts, [
    ['unique_alert_id', 'text', (alert) => alert.uniqueId],
    ['alert_id', 'text', (alert) => alert.id],
    ['version', 'number', (alert) => alert.version],
    ['stream', 'text', (alert) => alert.stream],
    ['category', 'text', (alert) => alert.category],
    ['effect', 'text', (alert) => alert.effect],
    ['cause', 'text', ({ message }) => message.cause?.toString()],
    ['severity_level', 'text', ({ message }) => message.severity_level?.toString()],
    ['first_seen_time', 'time', (alert) => alert.firstSeen],
    ['last_seen_time', 'time', (alert) => alert.lastSeen],
    ['snapshots', 'number', (alert) => alert.snapshots],
    [
      'active_start_time',
      'time',
      ({ periods }) => finite(periods.reduce((least, { start }) => Math.min(least, start), Infinity)),
    ],
    [
      'active_end_time',
      'time',
      ({ periods }) => finite(periods.reduce((most, { end }) => Math.max(most, end), -Infinity)),
    ],
    [
      'active_periods',
      'text',
      ({ periods }) => periods.map(({ start, end }) => `${iso(start)}/${iso(end)}`).join(SEPARATOR),
    ],
    ...BY_LANGUAGE.map(text),
    text('cause_detail'),
    text('effect_detail'),
    ['languages', 'text', (alert) => listed(languagesOf(alert))],
    ['agency_ids', 'text', ({ targets }) => listed(targets.map(({ selector }) => selector.agency_id))],
    ['route_ids', 'text', (alert) => listed(alert.routeIds)],
    ['route_names', 'text', routeNames],
    ['stop_ids', 'text', (alert) => listed(alert.stopIds)],
    [
      'stop_names',
      'text',
      ({ stopIds, schedules }) =>
        listed(stopIds.map((id) => findIn(schedules, (schedule) => stopName(schedule, id) || undefined))),
    ],
    [
      'trip_instances',
      'text',
      ({ targets }) => listed(targets.map(({ trip }) => (trip && !trip.flaw ? instanceOf(trip) : ''))),
    ],
    ['mta_alert_type', 'text', ({ mta }) => mta.type],
    ['mta_priority', 'number', ({ mta }) => mta.priority],
    ['mta_planned_work_id', 'text', ({ mta }) => mta.plannedWorkId],
    ['mta_elevator_id', 'text', ({ mta }) => mta.elevatorId],
    ...translated,
  ]);
}
