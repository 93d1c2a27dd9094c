/** What Fares v2 asks beyond its conditional fields. */
import { groupBy } from '../../../base/collections';
import { DAY } from '../../../base/time';
import { mapRows } from '../../../schedule/network';
import type { Schedule } from '../../../schedule/schedule';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import type { AddNotice } from '../notices';
import { placesOf } from '../plausibility/subjects';
import { atRow, kindOf, STATION } from './findings';

const DECIMALS: Rule = {
  code: 'InvalidAmountDecimals',
  severity: 'Error',
  explanation: 'An amount does not have the number of decimals that ISO 4217 gives its currency.',
  fix: 'Write 2.00 for two US dollars, and 200 for two hundred yen.',
  alsoKnownAs: ['invalid_currency_amount'],
};
const DEFAULT_CATEGORY: Rule = {
  code: 'NoSingleDefaultRiderCategory',
  severity: 'Error',
  explanation:
    'A fare product for several rider categories must have exactly one default among them, whose price is shown first.',
  fix: 'Set is_default_fare_category to 1 for just one of its categories, or make them separate products.',
  alsoKnownAs: ['fare_product_with_multiple_default_rider_categories'],
};
const PAST_MIDNIGHT: Rule = {
  code: 'TimeframePastMidnight',
  severity: 'Error',
  explanation: 'Timeframes follow the clock, not the service day, so they cannot pass 24:00:00.',
  fix: 'Split the timeframe at midnight.',
  alsoKnownAs: ['timeframe_start_or_end_time_greater_than_twenty_four_hours'],
};
const TRANSFER_COUNT: Rule = {
  code: 'InvalidTransferCount',
  severity: 'Error',
  explanation: 'A fare transfer rule has a transfer_count below -1, which has no meaning.',
  fix: 'Use -1 for no limit, or a count of 1 or more.',
  alsoKnownAs: ['fare_transfer_rule_invalid_transfer_count'],
};
const JOIN_STOP: Rule = {
  code: 'InvalidFareLegJoinStop',
  severity: 'Error',
  explanation: 'Fare legs can be joined only at stops or stations.',
  fix: 'Name the stop, or its station.',
};

/** ISO 4217's currencies without two decimals. `Intl` follows everyday use, which differs for some. */
const CURRENCIES_BY_DECIMALS = [
  [0, 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF'],
  [3, 'BHD IQD JOD KWD LYD OMR TND'],
  [4, 'CLF UYW'],
] as const;

function checkAmounts(schedule: Schedule, report: ReportIssue, notice: AddNotice): void {
  const table = schedule.table('fare_products.txt');
  if (table.rowCount === 0) return;
  const amounts = table.column('amount');
  const known = new Set(Intl.supportedValuesOf('currency'));
  for (let row = 0; row < table.rowCount; row++) {
    const currency = table.column('currency').text(row);
    if (!known.has(currency) || Number.isNaN(amounts.number(row))) continue;
    const expected = CURRENCIES_BY_DECIMALS.find(([, codes]) => codes.includes(currency))?.[0] ?? 2;
    if ((/[.,](\d*)/.exec(amounts.text(row))?.[1].length ?? 0) === expected) continue;
    notice('invalid_currency_amount', () => ({
      filename: table.name,
      csvRowNumber: table.line(row),
      currencyCode: currency,
      fieldName: 'amount',
      fieldValue: amounts.text(row),
    }));
    report(DECIMALS, () =>
      atRow(table, row, `amount is ${amounts.text(row)}, but ${currency} has ${expected} decimals.`),
    );
  }
}

function checkCategories(schedule: Schedule, report: ReportIssue): void {
  const categories = schedule.table('rider_categories.txt');
  const isDefault = new Map(
    mapRows(categories, (row) => [
      categories.column('rider_category_id').text(row),
      categories.column('is_default_fare_category').number(row) === 1,
    ]),
  );
  const table = schedule.table('fare_products.txt');
  const products = table.column('fare_product_id');
  for (const rows of groupBy(products.codes.keys(), (row) => products.codes[row]).values()) {
    const ids = [...new Set(rows.map((row) => table.column('rider_category_id').text(row)))];
    if (ids.length < 2) continue;
    const defaults = ids.filter((id) => isDefault.get(id)).length;
    // An empty category admits everyone, and an unknown one may be the default.
    if (defaults > 1 || (defaults === 0 && ids.every((id) => isDefault.has(id))))
      report(DEFAULT_CATEGORY, () =>
        atRow(table, rows[0], `It has ${defaults} defaults among ${ids.filter(Boolean).join(', ')}.`),
      );
  }
}

const LIMITS: [Rule, file: string, field: string, breaks: (value: number) => boolean][] = [
  [PAST_MIDNIGHT, 'timeframes.txt', 'start_time', (time) => time > DAY],
  [PAST_MIDNIGHT, 'timeframes.txt', 'end_time', (time) => time > DAY],
  [TRANSFER_COUNT, 'fare_transfer_rules.txt', 'transfer_count', (count) => count < -1],
];

function checkJoins(schedule: Schedule, report: ReportIssue): void {
  const table = schedule.table('fare_leg_join_rules.txt');
  for (const field of ['from_stop_id', 'to_stop_id']) {
    for (let row = 0; row < table.rowCount; row++) {
      const stop = schedule.stopsById.get(table.column(field).text(row));
      if (stop && kindOf(stop) && stop.locationType > STATION)
        report(JOIN_STOP, () => ({
          ...atRow(table, row, `${field} ${stop.id} is ${kindOf(stop)}.`),
          geometry: placesOf([stop]),
        }));
    }
  }
}

export const FARE_CHECK: ScheduleCheck = {
  rules: [DECIMALS, DEFAULT_CATEGORY, PAST_MIDNIGHT, TRANSFER_COUNT, JOIN_STOP],
  addsNotices: true,
  run(schedule, report, _, notice) {
    checkAmounts(schedule, report, notice);
    checkCategories(schedule, report);
    checkJoins(schedule, report);
    for (const [rule, file, field, breaks] of LIMITS) {
      const table = schedule.table(file);
      const column = table.column(field);
      for (let row = 0; row < table.rowCount; row++)
        if (breaks(column.number(row)))
          report(rule, () => atRow(table, row, `${field} is ${column.text(row)}.`));
    }
  },
};
