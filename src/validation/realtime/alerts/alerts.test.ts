import { expect, test } from 'vitest';
import { alert, openAlerts, text } from '../../../testing/alerts';
import { fileOf, openFiles } from '../../../testing/engine';
import { encodeFeed, T0 } from '../../../testing/feeds';
import { ALERT_RULES } from '.';

const about = (selector: object) => ({ informedEntity: [selector] });
const trip = (descriptor: object, selector: object = {}) =>
  about({ trip: { startDate: '20250312', ...descriptor }, ...selector });
const image = (url: string, mediaType: string) => ({ image: { localizedImage: [{ url, mediaType }] } });
const period = (start?: number, end?: number) => ({ activePeriod: [{ start, end }] });
const BY_START = { routeId: 'R', directionId: 0, startTime: '12:00:00' };

/** Each rule with a fault, and its nearest sound neighbour. */
const CASES: [string, object, object][] = [
  ['AlertWithoutHeader', { headerText: null }, {}],
  ['AlertWithoutDescription', { descriptionText: null }, {}],
  [
    'AlertDetailWithoutCauseOrEffect',
    { causeDetail: text('Ice') },
    { causeDetail: text('Ice'), cause: 'WEATHER' },
  ],
  ['EmptyActivePeriod', period(), period(0)],
  ['ActivePeriodNotInSeconds', period(T0 * 1000), period(T0, 32_503_694_400)],
  ['ActivePeriodNeverActive', period(T0, T0), period(T0, T0 + 1)],
  ['AlertTextWithoutTranslation', { url: {} }, { url: text('https://example.com') }],
  ['AlertTranslationWithoutText', { headerText: text(' ') }, {}],
  [
    'AlertTranslationWithoutLanguage',
    { headerText: { translation: [{ text: 'a' }, { text: 'b' }] } },
    { headerText: { translation: [{ text: 'a' }] } },
  ],
  ['InvalidAlertLanguage', { headerText: text('a', 'en_US') }, { headerText: text('a', 'zh-Hant-TW') }],
  ['InvalidAlertImage', image('a.png', 'image/png'), image('https://example.com/a.png', 'image/png')],
  ['InvalidAlertImage', image('https://example.com/a', 'text/html'), {}],
  ['AlertWithoutInformedEntity', { informedEntity: [] }, {}],
  ['EmptyInformedEntity', about({ trip: {} }), about({ routeType: 0 })],
  ['AlertDirectionWithoutRoute', about({ directionId: 0 }), about({ directionId: 0, routeId: 'R' })],
  [
    'AlertRoutesDisagree AlertTripNotOnRoute',
    trip({ tripId: 'T1', routeId: 'Q' }, { routeId: 'R' }),
    trip({ tripId: 'T1', routeId: 'R' }, { routeId: 'R' }),
  ],
  ['AlertTripNotIdentified', trip({ routeId: 'R' }), trip({ tripId: 'T1' })],
  ['AlertTripWithoutId', trip(BY_START), trip({ ...BY_START, tripId: 'T1' })],
  [
    'InvalidAlertStartTime',
    trip({ tripId: 'T1', startTime: '12:00' }),
    trip({ tripId: 'T1', startTime: '12:00:00' }),
  ],
  ['InvalidAlertStartDate', trip({ tripId: 'T1', startDate: '16230' }), trip({ tripId: 'T1' })],
  [
    'AlertOnEveryRunOfTrip',
    about({ trip: { tripId: 'T1' } }),
    { ...about({ trip: { tripId: 'T1' } }), ...period(T0) },
  ],
  ['AlertForUnknownAgency', about({ agencyId: 'X' }), about({ agencyId: 'AG' })],
  ['AlertForUnknownRoute', about({ routeId: 'X' }), {}],
  ['AlertForUnknownStop', about({ stopId: 'X' }), about({ stopId: 'A' })],
  ['AlertForUnknownTrip', trip({ tripId: 'X' }), trip({ tripId: 'T1' })],
  ['AlertTripNotOnRoute', trip({ tripId: 'T1' }, { routeId: 'Q' }), trip({ tripId: 'T1' }, { routeId: 'R' })],
  [
    'InformedEntityMatchesNothing',
    about({ routeId: 'R', routeType: 0 }),
    about({ routeId: 'R', routeType: 3 }),
  ],
  [
    'AlertTripNotRunningThatDay',
    trip({ tripId: 'T1', startDate: '20260101' }),
    trip({ tripId: 'T1', startDate: '20251231' }),
  ],
  [
    'AlertStartTimeNotScheduled',
    trip({ tripId: 'T1', startTime: '12:01:00' }),
    trip({ tripId: 'G', startTime: '12:01:00' }),
  ],
  [
    'AlertStartTimeOffHeadway',
    trip({ tripId: 'F', startTime: '12:15:00' }),
    trip({ tripId: 'F', startTime: '12:20:00' }),
  ],
  ['AlertFrequencyTripWithoutStart', trip({ tripId: 'G' }), trip({ tripId: 'G', startTime: '12:03:00' })],
];

const alertIssues = async (opened: ReturnType<typeof openFiles>) =>
  (await (await opened).csv('issues.csv')).filter((issue) => issue.object_type === 'alert');

test.each(CASES)('%s fires on its fault alone', async (codes, faulty, sound) => {
  const entities = [alert('faulty', faulty), alert('sound', sound)];
  const issues = await alertIssues(openAlerts({ 0: entities, 30: entities, 60: [entities[1]] }));
  expect(
    issues.map((issue) => [issue.code, issue.object_id, issue.count, Number(issue.last_time)]).sort(),
  ).toEqual(codes.split(' ').map((code) => [code, 'faulty', '2', T0 + 30]));
});

test('every rule has a case', () => {
  const tried = new Set(['MalformedAlert', ...CASES.flatMap(([codes]) => codes.split(' '))]);
  expect(ALERT_RULES.filter(({ code }) => !tried.has(code))).toEqual([]);
});

test('a damaged alert costs nothing else', async () => {
  const damaged = [0x12, 7, 0x0a, 1, 0x78, 0x2a, 2, 0x0a, 9];
  const opened = openFiles([fileOf('a.pb', Uint8Array.from([...encodeFeed(0, [alert('a')]), ...damaged]))]);
  expect(await alertIssues(opened)).toMatchObject([{ code: 'MalformedAlert', object_id: 'x' }]);
  expect(await (await opened).csv('alerts.csv')).toMatchObject([{ header_text: 'Works' }, { alert_id: 'x' }]);
});

test.each([
  ['1.0', 'Warning'],
  ['2.0', 'Error'],
])('in version %s a missing requirement is a %s', async (gtfsRealtimeVersion, severity) => {
  const bytes = encodeFeed(0, [alert('a', { headerText: null })], { gtfsRealtimeVersion });
  expect(await alertIssues(openFiles([fileOf('a.pb', bytes)]))).toMatchObject([{ severity }]);
});

test('a schedule of another network, period or edition gives no flood', async () => {
  const many = (selector: (id: string) => object) => ({
    0: Array.from({ length: 12 }, (_, at) => alert(`a${at}`, selector(`X${at}`))),
  });
  const calendar =
    'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nS,1,1,1,1,1,1,1,20200101,20201231\n';
  for (const opened of [
    openAlerts(many((stopId) => about({ stopId }))),
    openAlerts(many((tripId) => trip({ tripId }))),
    openAlerts({ 0: [alert('a', about({ stopId: 'X' }))] }, { 'calendar.txt': calendar }),
  ]) {
    expect(await alertIssues(opened)).toEqual([]);
    const issues = await (await opened).csv('issues.csv');
    expect(
      issues.filter((issue) => issue.code === 'ChecksNotRun' && issue.object_id.includes('alerts')),
    ).toHaveLength(1);
  }
});
