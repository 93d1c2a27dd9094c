import { describe, expect, test } from 'vitest';
import { fileOf, openFiles } from '../../../testing/engine';
import { feedFiles, type Files, issuesIn, SMALL_FEED } from '../../../testing/schedules';
import { STRUCTURE_CHECKS } from '.';

const RULES = STRUCTURE_CHECKS.flatMap((check) => check.rules);
const faultsIn = async (changes: Files) =>
  (await issuesIn(changes)).filter(({ rule }) => RULES.includes(rule));

const text = (table: string) => SMALL_FEED[`${table}.txt`] as string;
const file = (table: string, ...lines: string[]): Files => ({ [`${table}.txt`]: `${lines.join('\n')}\n` });
const edit = (table: string, from: string, to: string): Files => ({
  [`${table}.txt`]: text(table).replace(from, to),
});
const addRow = (table: string, row: string): Files => ({ [`${table}.txt`]: `${text(table)}${row}\n` });
/** The column has the value in the first row only. */
const addColumn = (table: string, name: string, value: string) =>
  file(
    table,
    ...text(table)
      .trim()
      .split('\n')
      .map((line, at) => `${line},${[name, value][at] ?? ''}`),
  );
const fare = (row: string) =>
  file(
    'fare_attributes',
    'fare_id,price,currency_type,payment_method,transfers,transfer_duration,agency_id',
    `${row},AG`,
  );
const transfer = (row: string) => file('transfers', 'from_stop_id,to_stop_id,transfer_type', row);
const shape = (...rows: string[]) =>
  file('shapes', 'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence', ...rows);
const frequencies = (...rows: string[]) =>
  file('frequencies', 'trip_id,start_time,end_time,headway_secs', ...rows);
const ZONES = { 'locations.geojson': '{"type":"FeatureCollection","features":[{"id":"Z"}]}' };
const LATIN_STOPS = { 'stops.txt': Buffer.from(text('stops').replace('Birch', 'Bérch'), 'latin1') };

/** A rule, a feed that breaks it and no other, a near miss that breaks none, and the object and line. */
const CASES: [code: string, firing: Files, silent: Files, objectId: string, line?: number][] = [
  ['MissingMandatoryFile', { 'trips.txt': null }, { 'calendar.txt': null }, 'trips.txt'],
  [
    'MissingMandatoryFile',
    { 'stops.txt': null },
    { 'stops.txt': null, ...ZONES, ...file('stop_times', 'trip_id,location_id,stop_sequence', 'T1,Z,1') },
    'stops.txt',
  ],
  ['MissingRecommendedFile', { 'feed_info.txt': null }, {}, 'feed_info.txt'],
  ['ExtraFile', file('depots', 'id,name', '1, A'), file('fare_leg_rules', 'fare_product_id'), 'depots.txt'],
  ['EmptyTable', { 'shapes.txt': '' }, shape(), 'shapes.txt'],
  ['EmptyTable', file('stop_times', 'trip_id,stop_sequence'), {}, 'stop_times.txt'],
  [
    'UnknownColumn',
    addColumn('stops', 'constructor', 'x'),
    addColumn('stops', 'stop_code', 'x'),
    'stops.txt',
    1,
  ],
  [
    'NotUtf8',
    LATIN_STOPS,
    file('stops', `\ufeff${text('stops').replace('Birch', 'Bérch').trim()}`),
    'stops.txt',
    3,
  ],
  ['NotUtf8', { 'stops.txt': Buffer.from(`\ufeff${text('stops')}`, 'utf16le') }, {}, 'stops.txt', 1],
  [
    'InvalidQuoting',
    edit('stops', 'Birch', 'The "Birch"'),
    edit('stops', 'Birch', '"The ""Birch"""'),
    'stops.txt',
    3,
  ],
  [
    'InvalidRowLength',
    edit('stops', '45.01,7.0', '45.01,7.0,9'),
    edit('stops', 'Birch', '"Birch, East"'),
    'stops.txt',
    3,
  ],
  ['InvalidRowLength', edit('trips', 'T1,0', 'T1'), edit('trips', 'T1,0', 'T1,'), 'trips.txt', 2],
  [
    'WrongDelimiter',
    { 'stops.txt': text('stops').replaceAll(',', ';') },
    edit('stops', 'Birch', 'Birch; East'),
    'stops.txt',
    1,
  ],
  ['TitleAboveHeader', edit('stops', 'stop_id', 'Our stops\nstop_id'), {}, 'stops.txt', 1],
  [
    'NonStandardHeader',
    edit('stops', 'stop_id', 'STOP_ID'),
    edit('stops', 'stop_id', '"stop_id"'),
    'stops.txt',
    1,
  ],
  ['DuplicateColumn', addColumn('stops', 'stop_name', 'x'), {}, 'stops.txt', 1],
  ['PaddedValue', edit('stops', 'Birch', ' Birch'), edit('stops', 'Birch', 'Old Birch'), 'stops.txt', 3],
  [
    'BlankRow',
    edit('stops', 'B,', ',,,\nB,'),
    { 'stops.txt': text('stops').replaceAll('\n', '\r\n') },
    'stops.txt',
    3,
  ],
  ['LineBreakInValue', edit('stops', 'Birch', '"Old\nBirch"'), {}, 'stops.txt', 3],
  ['UnloadableModel', edit('stops', '45.01', 'north'), edit('stops', '45.01', '+45.010'), 'stops.txt', 3],
  [
    'UnloadableModel',
    edit('routes', 'Line,3', 'Line,'),
    edit('stop_times', '08:03:00,08:03:30', ','),
    'routes.txt',
    2,
  ],
  ['UnloadableModel', edit('calendar', 'S,1', 'S,2'), edit('calendar', 'S,1', 'S,0'), 'calendar.txt', 2],
  [
    'UnloadableModel',
    file('trips', 'route_id,service_id', 'R,S'),
    file('trips', 'route_id,service_id,trip_id', 'R,S,T1'),
    'trips.txt',
    1,
  ],
  [
    'UnreadableValue',
    addColumn('routes', 'route_sort_order', '1.5'),
    addColumn('routes', 'route_sort_order', '1'),
    'R',
    2,
  ],
  ['NonStandardForm', edit('calendar', '20250101', '2025-01-01'), {}, 'S', 2],
  [
    'NonStandardForm',
    edit('stop_times', '08:03:00', '8:03'),
    edit('stop_times', '08:03:00', '8:03:00'),
    'T1',
    3,
  ],
  ['NumberOutOfRange', frequencies('T1,8:00:00,9:00:00,0'), frequencies('T1,8:00:00,25:00:00,1'), 'T1', 2],
  ['UnexpectedEnumValue', edit('trips', 'T1,0', 'T1,2'), edit('trips', 'T1,0', 'T1,1'), 'T1', 2],
  ['InvalidRouteType', edit('routes', 'Line,3', 'Line,8'), edit('routes', 'Line,3', 'Line,715'), 'R', 2],
  ['InvalidTransfers', fare('F,1,EUR,0,3,'), fare('F,1,EUR,0,,'), 'F', 2],
  ['InvalidTransferDuration', fare('F,1,EUR,0,0,-1'), fare('F,1,EUR,0,0,0'), 'F', 2],
  ['MissingPrice', fare('F,,EUR,0,0,'), fare('F,0,EUR,0,0,'), 'F', 2],
  ['InvalidCurrency', fare('F,1,ABC,0,0,'), fare('F,1,MXN,0,0,'), 'F', 2],
  ['MissingId', addRow('stops', ',Elm,45.1,7.0'), {}, '', 5],
  [
    'MissingId',
    addRow('agency', ',Other,https://example.org,Etc/UTC,en'),
    addRow('agency', 'AH,Other,https://example.org,Etc/UTC,en'),
    '',
    3,
  ],
  ['MissingId', shape(',45,7,1', ',46,7,2'), {}, '', 2],
  ['MissingName', edit('routes', '1,North Line', ','), edit('routes', 'North Line', ''), 'R', 2],
  [
    'MissingName',
    edit('stops', 'Alder', ''),
    { 'stops.txt': `${addColumn('stops', 'location_type', '')['stops.txt']}N,,,,3\n` },
    'A',
    2,
  ],
  [
    'MissingUrl',
    edit('agency', 'https://example.com', ''),
    addColumn('agency', 'agency_fare_url', ''),
    'AG',
    2,
  ],
  ['MissingLanguage', edit('feed_info', ',en,', ',,'), edit('agency', ',en', ','), '', 2],
  [
    'MissingRequiredValue',
    edit('trips', 'R,S', ',S'),
    file('transfers', 'from_stop_id,to_stop_id,transfer_type', 'A,B,'),
    'T1',
    2,
  ],
  ['MissingRecommendedValue', edit('feed_info', ',1,', ',,'), {}, '', 2],
  ['InvalidUrl', edit('agency', 'https://', ''), edit('agency', '.com', '.com/a%20b?c#d'), 'AG', 2],
  [
    'InvalidTimezone',
    edit('agency', 'Etc/UTC', 'Europe/Nowhere'),
    edit('agency', 'Etc/UTC', 'US/Eastern'),
    'AG',
    2,
  ],
  ['InvalidLanguage', edit('agency', ',en', ',jp'), edit('agency', ',en', ',ja-Hrkt'), 'AG', 2],
  ['InvalidLanguage', edit('feed_info', ',en,', ',fre,'), edit('feed_info', ',en,', ',mul,'), '', 2],
  [
    'InvalidColor',
    addColumn('routes', 'route_color', '#0039A6'),
    addColumn('routes', 'route_color', '0039a6'),
    'R',
    2,
  ],
  ['InvalidEmail', edit('feed_info', 'data@', 'data at '), edit('feed_info', 'data@', 'a.b+c@mail.'), '', 2],
  ['InvalidCharacter', edit('stops', 'Birch', 'B\ufffdrch'), edit('stops', 'Birch', '白樺'), 'B', 3],
  ['MissingCoordinates', edit('stops', '45.01,7.0', '0,0'), edit('stops', '45.01', '0'), 'B', 3],
  ['MissingCoordinates', edit('stops', '45.01', ''), {}, 'B', 3],
  ['InvalidCoordinates', edit('stops', '45.01', '91'), edit('stops', '45.01,7.0', '-88,180'), 'B', 3],
  [
    'InvalidCoordinates',
    shape('P,45,7,1', 'P,45,181,2', 'P,45,182,3'),
    shape('P,45,7,1', 'P,45,180,2'),
    'P',
    3,
  ],
  ['DuplicateObjectId', addRow('stops', 'A,Elm,45.1,7.0'), addRow('stops', 'a,Elm,45.1,7.0'), 'A', 5],
  ['DuplicateObjectId', shape('P,45,7,1', 'P,46,7,1'), shape('P,45,7,1', 'Q,46,7,1'), 'P', 3],
  ['DuplicateStopSequence', edit('stop_times', 'C,3', 'C,2'), edit('stop_times', 'C,3', 'C,30'), 'T1', 4],
  [
    'DuplicateKey',
    frequencies('T1,8:00:00,9:00:00,60', 'T1,08:00:00,10:00:00,60'),
    frequencies('T1,8:00:00,9:00:00,60', 'T1,9:00:00,10:00:00,60'),
    'T1',
    3,
  ],
  ['MoreThanOneRow', addRow('feed_info', text('feed_info').split('\n')[1]), {}, '', 3],
  ['IdNotAscii', addRow('stops', 'É,Elm,45.1,7.0'), addRow('stops', 'E 1:~,Élm,45.1,7.0'), 'É', 5],
  [
    'InvalidReference',
    edit('trips', 'R,S', 'R,X'),
    {
      ...edit('trips', 'R,S', 'R,X'),
      ...file('calendar_dates', 'service_id,date,exception_type', 'X,20250601,1'),
    },
    'X',
    2,
  ],
  [
    'InvalidReference',
    { ...ZONES, ...addColumn('stop_times', 'location_id', 'Y') },
    { ...ZONES, ...addColumn('stop_times', 'location_id', 'Z') },
    'Y',
    2,
  ],
  [
    'InvalidShapeId',
    { ...addColumn('trips', 'shape_id', 'P'), ...shape('Q,45,7,1') },
    { ...addColumn('trips', 'shape_id', 'P'), ...shape('P,45,7,1') },
    'T1',
    2,
  ],
  [
    'InvalidShapeId',
    file('trips', 'route_id,service_id,trip_id,shape_id', 'R,S,T1,P', 'R,S,T2,Q'),
    {},
    'shapes.txt',
    2,
  ],
  ['InvalidOptionalReference', transfer('A,X,0'), transfer('A,B,0'), 'X', 2],
  ['UnloadableOptionalFile', transfer('A,B,9'), transfer('A,B,5'), 'transfers.txt', 2],
  [
    'UnloadableOptionalFile',
    file('levels', 'level_id', 'L'),
    file('levels', 'level_id,level_index', 'L,0'),
    'levels.txt',
    1,
  ],
  [
    'OutdatedFileFormat',
    file('translations', 'trans_id,lang,translation', 'Alder,fr,Aulne'),
    {},
    'translations.txt',
    1,
  ],
  [
    'OutdatedFileFormat',
    file('rider_categories', 'rider_category_id,rider_category_description', '2,Senior'),
    {},
    'rider_categories.txt',
    1,
  ],
  ['UnnamedColumn', addColumn('routes', '', ''), {}, 'routes.txt', 1],
  ['DoubledLineEnds', { 'stops.txt': text('stops').replaceAll('\n', '\r\r\n') }, {}, 'stops.txt', 2],
  ['MissingFeedContact', edit('feed_info', 'data@example.com', ''), {}, '', 2],
  ['MissingRecommendedValue', edit('routes', 'AG', ''), {}, 'R', 2],
  [
    'PointNearOrigin',
    edit('stops', '45.01,7.0', '0.0001,-1'),
    edit('stops', '45.01,7.0', '0.0001,1.1'),
    'B',
    3,
  ],
  ['PointNearPole', edit('stops', '45.01', '-89'), edit('stops', '45.01', '88.9'), 'B', 3],
  ['InvalidTimezone', edit('agency', 'Etc/UTC', 'BST'), edit('agency', 'Etc/UTC', 'CET'), 'AG', 2],
  [
    'InvalidTimezone',
    edit('agency', 'Etc/UTC', 'europe/rome'),
    edit('agency', 'Etc/UTC', 'Asia/Kolkata'),
    'AG',
    2,
  ],
];

/** Rules about where files lie, with a change of their paths that breaks the rule. */
const PATH_CASES: [code: string, move: (path: string) => string][] = [
  ['SubFolder', (path) => path.replace('feed/', 'feed/gtfs/')],
  ['MisnamedFile', (path) => path.replace('stops.txt', 'Stops.TXT')],
  ['MisnamedFile', (path) => path.replace('stops.txt', 'stops.txt.txt')],
];

test('every rule has a case', () => {
  // The tests of workbooks have one.
  const tested = new Set(['ScheduleInWorkbook', ...[...CASES, ...PATH_CASES].map(([code]) => code)]);
  expect([...tested].sort()).toEqual(RULES.map(({ code }) => code).sort());
});

describe.each(CASES)('%s', (code, firing, silent, objectId, line?) => {
  test('fires, once and alone', async () => {
    const found = (await faultsIn(firing)).map((issue) => [issue.rule.code, issue.objectId, issue.line]);
    expect(found).toEqual([[code, objectId, line]]);
  });
  test('is silent', async () => expect(await faultsIn(silent)).toEqual([]));
});

test.each(PATH_CASES)('%s fires only for moved files', async (code, move) => {
  const codesIn = async (pathOf: (path: string) => string) => {
    const files = feedFiles().map(({ path, blob }) => ({ path: pathOf(path), blob }));
    return (await (await openFiles(files)).csv('issues.csv')).map((issue) => issue.code);
  };
  expect(await codesIn(move)).toContain(code);
  expect(await codesIn((path) => path)).not.toContain(code);
});

test('unreadable values are one issue a file, with the first named and all counted, and checking goes on', async () => {
  const stops = text('stops').replace('45.02', 'x').replace('45.01,7.0', '45.01,east').replace('Cedar', '');
  const [unloadable, ...others] = await faultsIn({ 'stops.txt': stops });
  expect(unloadable.details).toMatch(/^Line 3: stop_lon "east" .* 2 required values/);
  expect(others).toMatchObject([{ rule: { code: 'MissingName' }, objectId: 'C' }]);
});

test('an ambiguous date and a legacy code page are explained', async () => {
  const [date] = await faultsIn(edit('calendar', '20250101', '01/02/2024'));
  expect(date.details).toMatch(/start_date "01\/02\/2024" is not read.*day first.*month first/);
  expect((await faultsIn(LATIN_STOPS))[0].details).toContain('windows-1252');
});

test.each([
  ['IST', 'Europe/Rome instead, where the stops lie'],
  ['', 'Europe/Rome instead, where the stops lie'],
  ['asia/tokyo', 'Asia/Tokyo instead.'],
])('the time zone "%s" is refused, and the issue says which is used', async (zone, used) => {
  const [issue] = await faultsIn({
    ...edit('agency', 'Etc/UTC', zone),
    'stops.txt': text('stops').replaceAll('7.0', '9.0'),
  });
  expect(issue.details).toContain(`Times are read in ${used}`);
});

test.each([
  ['http://https://example.org', false],
  ['http://www', false],
  ['http://www,example.org', false],
  ['https://example.notadomain', false],
  ['https://example.org/a b', false],
  ['https://example.org//a', false],
  ['https://münchen.de:8080/a_(b)?q=ü#top', true],
  ['HTTP://192.0.2.1', true],
])('the address %s is valid: %s', async (url, isValid) => {
  expect(await faultsIn(edit('agency', 'https://example.com', `"${url}"`))).toHaveLength(isValid ? 0 : 1);
});

test.each([
  ['0B', 'leading zeros'],
  ['b', 'case'],
  ['00b', 'leading zeros and case'],
])('an ID such as %s is traced to the one that it resembles', async (id, difference) => {
  const issues = await issuesIn(edit('stop_times', ',B,', `,${id},`));
  expect(issues.map(({ details }) => details)).toEqual([
    expect.stringContaining(`"B", which differs only by ${difference}.`),
  ]);
});

test('a repeated sequence number is found on a shape point with no place', async () => {
  const codes = (await faultsIn(shape('P,0,0,1', 'P,45,7,1'))).map(({ rule }) => rule.code);
  expect(codes).toEqual(['MissingCoordinates', 'DuplicateObjectId']);
});

test('an issue about a stop has its name and place', async () => {
  expect(await faultsIn(addColumn('stops', 'stop_url', 'here'))).toMatchObject([
    { objectType: 'Stop', objectName: 'Alder', geometry: [[7, 45]] },
  ]);
});

test('a lone stops.txt is checked without asking for other files', async () => {
  const { csv } = await openFiles([fileOf('stops.txt', text('stops').replace('45.01', '91'))]);
  expect((await csv('issues.csv')).map((issue) => issue.code)).toEqual(['InvalidCoordinates']);
});
