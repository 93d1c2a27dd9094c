/** The keys of locations.geojson, which parsing it would hide or pass over. */
import { LOCATIONS } from '../../../schedule/feedFiles';
import { isObject, locationsOf } from '../../../schedule/locations';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { aboutFile, quote } from '../structure/subject';

const REPEATED: Rule = {
  code: 'RepeatedLocationKey',
  severity: 'Error',
  explanation:
    'An object in locations.geojson has the same key twice. Tripbook uses the last value; other apps take the first, or refuse the file.',
  fix: 'Keep one of the two.',
  alsoKnownAs: ['geo_json_duplicated_element'],
};
const UNKNOWN: Rule = {
  code: 'UnknownLocationKey',
  severity: 'Information',
  explanation:
    'locations.geojson has a key that the GTFS reference does not define, so apps ignore it. Each key is listed once.',
  fix: 'Check its spelling. GIS programs add keys such as name and crs, which can be removed.',
  alsoKnownAs: ['geo_json_unknown_element'],
};

/** The first key that an object repeats, in text that is valid JSON. */
export function repeatedKeyIn(json: string): string | undefined {
  const open: Set<string>[] = [];
  for (const [token, text, colon] of json.matchAll(/[{}]|("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g)) {
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (colon) {
      const [key, keys] = [JSON.parse(text) as string, open[open.length - 1]];
      if (keys.has(key)) return key;
      keys.add(key);
    }
  }
  return undefined;
}

function unknownKeysIn(root: unknown): string[] {
  const others = (value: unknown, ...known: string[]): string[] =>
    isObject(value) ? Object.keys(value).filter((key) => !known.includes(key)) : [];
  const features: unknown[] = isObject(root) && Array.isArray(root.features) ? root.features : [];
  return [
    ...others(root, 'type', 'features'),
    ...features
      .filter(isObject)
      .flatMap((feature) => [
        ...others(feature, 'id', 'type', 'properties', 'geometry'),
        ...others(feature.geometry, 'type', 'coordinates'),
      ]),
  ];
}

export const LOCATION_KEY_CHECK: ScheduleCheck = {
  rules: [REPEATED, UNKNOWN],
  addsNotices: true,
  run(schedule, report, _, notice) {
    const { root } = locationsOf(schedule);
    if (root === undefined) return;
    const repeated = repeatedKeyIn(schedule.data.locations!);
    if (repeated !== undefined) {
      report(REPEATED, () => aboutFile(LOCATIONS, `An object has the key ${quote(repeated)} twice.`));
      notice('geo_json_duplicated_element', () => ({ filename: LOCATIONS, duplicatedElement: repeated }));
    }
    for (const key of unknownKeysIn(root)) {
      report(UNKNOWN, () => aboutFile(LOCATIONS, `${quote(key)} is not a key of the reference.`), 1, key);
      if (repeated === undefined)
        notice('geo_json_unknown_element', () => ({ filename: LOCATIONS, unknownElement: key }));
    }
  },
};
