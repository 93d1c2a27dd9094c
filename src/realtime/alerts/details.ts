/** An alert version as the page shows it. Everything here survives structured cloning. */
import { fullRouteName } from '../../schedule/labels';
import { modeOf } from '../../schedule/routeTypes';
import { languageOf, type Period, TEXT_FIELDS, type TextField, translationsOf, usualText } from './message';
import type { MtaFacts } from './mta';
import { isEmpty, type Target, type TripTarget } from './targets';
import type { AlertVersion } from './versions';
import type { AlertCategory } from './vocabulary';

export interface AlertSummary {
  uniqueId: string;
  category: AlertCategory;
  effect: string;
  title: string;
  firstSeen: number;
  lastSeen: number;
}

/** Informed entities that differ only in their stop. */
export interface InformedGroup {
  routeId: string;
  /** The agency, route, direction and trip in words. Empty where only stops are named. */
  scope: string;
  stops: { id: string; name: string }[];
  /** Why it applies to nothing, if so. */
  flaw: string;
}

export interface AlertDetails extends AlertSummary {
  id: string;
  version: number;
  stream: string;
  snapshots: number;
  cause: string;
  severityLevel: string;
  periods: Period[];
  texts: { field: TextField | 'image'; language: string; text: string }[];
  informed: InformedGroup[];
  mta: MtaFacts;
}

const FLAWS = {
  unnamed: 'It identifies no trip.',
  malformed: 'Its date or time cannot be read.',
  date: 'The trip does not run that day.',
  time: 'The trip does not start at that time.',
  grid: 'No run of the trip starts at that time.',
};

export function summaryOf({
  uniqueId,
  id,
  category,
  effect,
  message,
  firstSeen,
  lastSeen,
}: AlertVersion): AlertSummary {
  const title = usualText(message, 'header_text') || usualText(message, 'description_text') || id;
  return { uniqueId, category, effect, title, firstSeen, lastSeen };
}

export function detailsOf(alert: AlertVersion): AlertDetails {
  const { id, version, stream, snapshots, periods, mta, message } = alert;
  const texts = [
    ...TEXT_FIELDS.flatMap((field) =>
      translationsOf(message, field).map((one) => ({
        field,
        language: languageOf(one),
        text: one.text ?? '',
      })),
    ),
    ...(message.image?.localized_image ?? []).map((one) => ({
      field: 'image' as const,
      language: languageOf(one),
      text: one.url ?? '',
    })),
  ];
  return {
    ...summaryOf(alert),
    id,
    version,
    stream,
    snapshots,
    periods,
    mta,
    cause: String(message.cause ?? ''),
    severityLevel: String(message.severity_level ?? ''),
    texts: texts.filter(({ text }) => text !== ''),
    informed: groupsOf(alert.targets),
  };
}

function groupsOf(targets: readonly Target[]): InformedGroup[] {
  const groups = new Map<string, InformedGroup>();
  for (const target of targets) {
    const { selector, trip, stop, routeIds } = target;
    const routeId = selector.route_id || trip ? (routeIds[0] ?? '') : '';
    const flaw = isEmpty(target) ? 'It names nothing.' : trip?.flaw ? FLAWS[trip.flaw] : '';
    const scope = scopeOf(target);
    const key = JSON.stringify([routeId, scope, flaw, !selector.stop_id]);
    const group = groups.get(key) ?? { routeId, scope, flaw, stops: [] };
    groups.set(key, group);
    if (selector.stop_id && !group.stops.some(({ id }) => id === selector.stop_id))
      group.stops.push({ id: selector.stop_id, name: stop?.name || stop?.parent?.name || '' });
  }
  return [...groups.values()];
}

function scopeOf({ selector, agency, route, trip }: Target): string {
  const { agency_id: agencyId, route_id: routeId, route_type: routeType, direction_id: direction } = selector;
  const isNarrow = Boolean(routeId || trip);
  return [
    !isNarrow && agencyId && `Agency ${agency?.name || agencyId}`,
    !isNarrow && routeType !== undefined && `Routes of type ${routeType} (${modeOf(routeType) ?? 'unknown'})`,
    route && (route.longName || fullRouteName(route)),
    direction !== undefined && `direction ${direction}`,
    trip && runsOf(trip),
  ]
    .filter(Boolean)
    .join(' · ');
}

function runsOf({ id, startDate, startTime }: TripTarget): string {
  const name = `Trip ${id || 'without an ID'}`;
  if (!startDate && !startTime) return `${name}, every run`;
  const date = startDate.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3') || 'the day of the snapshot';
  return `${name} on ${date}${startTime && ` at ${startTime}`}`;
}
