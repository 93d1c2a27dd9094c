// npm run false-alarms -- [SEEDS]: how often Compare calls simulated periods different, when they are and when not.
import { CATALOGUE } from '../src/analysis/measures/catalogue';
import { MEASURES } from '../src/analysis/measures/names';
import { Random } from '../src/simulator/random';
import { measureQuery, openDays, period } from '../src/testing/simulatedDays';

const seeds = Number(process.argv[2] ?? 100);
/** The standard deviation of a day's running times, as weather and traffic vary. */
const DAY_TO_DAY = 0.03;
const SLOWDOWN = 1.1;

/** Days 0 to 7 vary, and 8 to 11 are also slower. Days 12 and 13 are alike, and 14 is slower than they. */
const DESIGNS = {
  '4 days, 4 days': [period(0, 3), period(4, 7)],
  '5 days, 2 days': [period(0, 4), period(5, 6)],
  '7 days, 1 day': [period(0, 6), period(7)],
  '1 day, 1 day': [period(12), period(13)],
  'Slower: 4 days, 4 days': [period(4, 7), period(8, 11)],
  'Slower: 1 day, 1 day': [period(13), period(14)],
} as const;

// Snapshots a minute apart yield no dwell, and a figure that is never judged would flatter the total.
const figures = MEASURES.filter((measure) => measure !== 'dwell').flatMap((measure) =>
  CATALOGUE[measure].figures
    .filter((figure, at) => at === 0 || figure === 'median_lost')
    .map((figure) => ({ measure, figure })),
);
const counts = figures.map(() => Object.keys(DESIGNS).map(() => 0));

for (let seed = 1; seed <= seeds; seed++) {
  const random = new Random(seed, 'days');
  const varying = Array.from(
    { length: 12 },
    (_, day) => Math.exp(random.normal(DAY_TO_DAY)) * (day >= 8 ? SLOWDOWN : 1),
  );
  const { engine } = await openDays(
    { seed, interval: 60, faults: { cancelled: 0.05 } },
    [...varying, 1, 1, SLOWDOWN].map((pace) => ({ pace })),
  );
  for (const [row, choice] of figures.entries()) {
    for (const [column, pair] of Object.values(DESIGNS).entries()) {
      const { comparison } = await engine.measure(measureQuery({ ...choice, compare: [...pair] }));
      if (/higher|lower/.test(comparison!.verdict)) counts[row][column]++;
    }
  }
}

const share = (count: number, tries = seeds): string => `${((100 * count) / tries).toFixed(1)}%`;
const rows = [
  ['Figure', ...Object.keys(DESIGNS)],
  ['---', ...Object.keys(DESIGNS).map(() => '--:')],
  ...figures.map(({ measure, figure }, row) => [
    `${CATALOGUE[measure].title}, \`${figure}\``,
    ...counts[row].map((count) => share(count)),
  ]),
  [
    'All',
    ...Object.keys(DESIGNS).map((_, column) =>
      share(
        counts.reduce((total, row) => total + row[column], 0),
        seeds * figures.length,
      ),
    ),
  ],
];
console.log(rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n'));
