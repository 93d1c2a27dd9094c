/** Tells which column is which from their names, in any case, prefix or nesting. */
import { type Field, FIELD_NAMES, FIELDS, type TableAnswer, type TableKind } from './fields';

/** The index of each field's column. */
export type Mapping = Partial<Record<Field, number>>;

const wordSet = (words: string): Set<string> => new Set(words.split(/\s+/));
/** Words that only say where in a message a field lies. */
const WRAPPERS = wordSet(`entity entities vehicle vehicles position positions trip update updates stop time
  descriptor current gps avl location message data metadata nyct`);
/** Words that make a column about something else: `shape_pt_lat`, `modified_trip.start_time`. */
const STRANGERS =
  wordSet(`alert shape scheduled schedule planned aimed actual modified properties carriage consist
  previous prev origin destination parent from to first last unique tm assigned min max`);
const UNITS = wordSet(
  'utc gmt local iso unix epoch posix s sec secs seconds ms millis deg degrees mps kmh kph mph',
);
/** More than any rank among a field’s names, so that a column with no strange prefix always wins. */
const PREFIX_PENALTY = 100;

const METRES_A_SECOND: Record<string, number> = { kmh: 1 / 3.6, kph: 1 / 3.6, mph: 0.44704 };

export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z\d])([A-Z])/g, '$1 $2').toLowerCase();
  return (
    spaced
      .replace(/km\W?h\b/, 'kmh')
      .replace(/\bm\/s\b/, 'mps')
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/** What turns a column of speeds into metres a second. */
export const speedFactorOf = (name: string): number => METRES_A_SECOND[wordsOf(name).at(-1) ?? ''] ?? 1;

const MEANINGS = new Map(
  FIELD_NAMES.flatMap((field) =>
    FIELDS[field].names
      .split(/\s+/)
      .map((name, rank) => [name.replace('!', ''), { field, rank, isCommon: name[0] === '!' }] as const),
  ),
);

/** By the longest ending that means something. A lower rank is a better claim to the field. */
function meaningOf(
  all: readonly string[],
  shared: string | undefined,
): { field: Field; rank: number } | null {
  const words = [...all];
  while (words.length > 1 && UNITS.has(words[words.length - 1])) words.pop();
  for (let start = 0; start < words.length; start++) {
    const meaning = MEANINGS.get(words.slice(start).join(''));
    if (!meaning) continue;
    const { field, rank, isCommon } = meaning;
    const prefix = words.slice(0, start);
    const unknown = prefix.filter((word) => !WRAPPERS.has(word) && word !== shared);
    const isOfStop = prefix.at(-1) === 'stop' && field !== 'stop_id';
    if (isOfStop || unknown.some((word) => STRANGERS.has(word)) || (isCommon && unknown.length > 0))
      return null;
    return { field, rank: rank + PREFIX_PENALTY * unknown.length };
  }
  return null;
}

const isUnderUpdate = (words: readonly string[]): boolean => /(trip|stoptime)update/.test(words.join(''));

/** The first word of most names, as in `vp_time, vp_lat, vp_lon`. */
function sharedPrefix(names: readonly string[][]): string | undefined {
  const isShared = (word: string): boolean =>
    2 * names.filter((words) => words[0] === word).length > names.length;
  return names.find((words) => words.length > 1 && isShared(words[0]))?.[0];
}

export function mapColumns(
  columns: readonly string[],
  kind: TableKind,
  chosen: TableAnswer['columns'] = {},
): Mapping {
  const names = columns.map(wordsOf);
  const shared = sharedPrefix(names);
  const hasBothKinds = names.some(isUnderUpdate) && names.some((words) => words.at(-1) === 'latitude');
  const isOfOtherKind = (words: string[]): boolean =>
    kind === 'positions'
      ? isUnderUpdate(words)
      : hasBothKinds && !isUnderUpdate(words) && words.includes('vehicle');
  const taken = Object.values(chosen).map((name) => indexOfColumn(columns, name));
  const claims = names
    .flatMap((words, column) => {
      const meaning = isOfOtherKind(words) || taken.includes(column) ? null : meaningOf(words, shared);
      return meaning ? [{ ...meaning, column }] : [];
    })
    .sort((a, b) => a.rank - b.rank);

  const mapping: Mapping = {};
  for (const { field, column } of claims) {
    // Beside a report's own timestamp, a bare `time` is when it was fetched.
    const isSecondTime = field === 'timestamp' && field in mapping && names[column].join() === 'time';
    mapping[isSecondTime ? 'fetch_timestamp' : field] ??= column;
  }
  // Elsewhere a bare `id` may number the rows.
  if (names.some(isUnderUpdate) && columns.includes('id')) mapping.entity_id ??= columns.indexOf('id');
  // In TIDES it is the stop's, in other words than GTFS-Realtime has.
  if ('trip_id_performed' in mapping) delete mapping.schedule_relationship;
  for (const field of FIELD_NAMES) {
    const name = chosen[field];
    const column = name === undefined ? -1 : indexOfColumn(columns, name);
    if (column >= 0) mapping[field] = column;
    if (name === '' || (FIELDS[field].only ?? kind) !== kind) delete mapping[field];
  }
  return mapping;
}

/** -1 where there is none of that name, in any case of letters. A column with no name goes by its number. */
export function indexOfColumn(columns: readonly string[], name: string): number {
  if (name === '') return -1;
  const exact = columns.indexOf(/^\d+$/.test(name) && !columns.includes(name) ? `column ${name}` : name);
  return exact >= 0 ? exact : columns.findIndex((column) => column.toLowerCase() === name.toLowerCase());
}

export const CLOCKS = ['feed_timestamp', 'fetch_timestamp', 'timestamp'] as const;
const FORECASTS = ['arrival_time', 'departure_time', 'arrival_delay', 'departure_delay', 'delay'] as const;

/** Of each list a table needs one, or for coordinates both. */
function needsOf(kind: TableKind, mapping: Mapping): (readonly Field[])[] {
  const time = ['timestamp', ...CLOCKS] as const;
  const trip = ['trip_id', 'trip_id_performed', 'start_time'] as const;
  if (kind === 'updates') return [time, trip, ['stop_id', 'stop_sequence'], FORECASTS];
  const namesStops = 'stop_id' in mapping || 'stop_sequence' in mapping;
  const hasCoordinate = 'latitude' in mapping || 'longitude' in mapping;
  const place: Field[][] =
    namesStops && 'current_status' in mapping && !hasCoordinate ? [] : [['latitude'], ['longitude']];
  return [time, ['vehicle_id', 'vehicle_label', 'train_id', ...trip], ...place];
}

export const missingFields = (kind: TableKind, mapping: Mapping): Field[] =>
  needsOf(kind, mapping).flatMap((fields) => (fields.some((field) => field in mapping) ? [] : [fields[0]]));

/** Both only where the names show whole entities. Where neither is complete, the one that lacks less. */
export function kindsOf(columns: readonly string[], chosen?: TableAnswer['columns']): TableKind[] {
  const [positions, updates] = (['positions', 'updates'] as const).map(
    (kind) => missingFields(kind, mapColumns(columns, kind, chosen)).length,
  );
  if (positions + updates === 0 && columns.map(wordsOf).some(isUnderUpdate)) return ['positions', 'updates'];
  return [positions <= updates ? 'positions' : 'updates'];
}
