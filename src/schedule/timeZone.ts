/** The time zone in which a schedule's times are read. */
import zoneAt from '@photostructure/tz-lookup';
import { median } from '../base/statistics';
import { isTimeZone } from '../base/time';
import type { Agency, Stop } from './network';

/** Browsers take other abbreviations too, and read BST as Bangladesh and IST as India. */
const THREE_LETTER_ZONES = /^(CET|EET|EST|GMT|HST|MET|MST|PRC|ROC|ROK|UCT|UTC|WET)$/i;

/** Whether the name, in any case of letters, is in the IANA database. */
function isKnownZone(name: string): boolean {
  return name !== '' && (name.length !== 3 || THREE_LETTER_ZONES.test(name)) && isTimeZone(name);
}

/** A known zone with its proper capitals. An alias resolves to another name, and so is left as it is. */
export function usualSpelling(name: string): string {
  const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions();
  return timeZone.toLowerCase() === name.toLowerCase() ? timeZone : name;
}

/** Whether the name is in the IANA database, with the capitals that most programs insist on. */
export function isIanaZone(name: string): boolean {
  return isKnownZone(name) && usualSpelling(name) === name && !/(^|\/)[a-z]/.test(name);
}

export interface Place {
  latitude: number;
  longitude: number;
}

/** The place nearest to the medians, which a few stray ones cannot move, and which is on land if they are. */
export function middleOf<One extends Place>(places: readonly One[]): One | null {
  const [latitude, longitude] = (['latitude', 'longitude'] as const).map((key) =>
    median(places.map((place) => place[key])),
  );
  const gap = (place: Place): number =>
    Math.abs(place.latitude - latitude) + Math.abs(place.longitude - longitude);
  return places.reduce<One | null>((best, place) => (best && gap(best) <= gap(place) ? best : place), null);
}

/** `null` at sea. */
export function zoneOfPlace({ latitude, longitude }: Place): string | null {
  const zone = zoneAt(latitude, longitude);
  // Timetables all over China are in Beijing's time, whatever local clocks show.
  if (zone === 'Asia/Urumqi') return 'Asia/Shanghai';
  return zone.startsWith('Etc/') || !isTimeZone(zone) ? null : zone;
}

/** The first agency's that is known. Where agencies give none, the stops show it. */
export function timeZoneOf(agencies: readonly Agency[], stops: readonly Stop[]): string | null {
  const given = agencies.find(({ timeZone }) => isKnownZone(timeZone))?.timeZone;
  if (given || agencies.length === 0) return given ?? null;
  const middle = middleOf(stops.filter(({ located }) => located));
  return middle && zoneOfPlace(middle);
}
