/** Accuracy on real recordings: against an outside truth where there is one, and by what needs none. */
import { NAMELESS, scoreNameless } from '../../src/testing/field/nameless';
import { canBeThinned, openRecording, RECORDINGS } from '../../src/testing/field/recordings';
import {
  agreement,
  errorsOf,
  impossibleRuns,
  isTimedCall,
  runsBetweenStops,
  scoreBoston,
  scorePortland,
} from '../../src/testing/field/scores';
import { percent, tableHead, tableRow } from './markdown';

const signed = (seconds: number): string => `${seconds > 0 ? '+' : ''}${seconds} s`;
const spread = ({ median, ninetieth }: ReturnType<typeof errorsOf>): string => `${median} s / ${ninetieth} s`;

async function printTruths(): Promise<void> {
  const portland = scorePortland((await openRecording(RECORDINGS.trimet)).events);
  const scores = new Map([
    ['Portland buses, GPS, doors opened', portland.opened],
    ['Portland buses, GPS, doors not opened', portland.closed],
  ]);
  for (const recording of [RECORDINGS.mbtaPositions, RECORDINGS.mbtaUpdates, RECORDINGS.mbtaBoth])
    scores.set(recording.name, scoreBoston((await openRecording(recording)).events));
  console.log(
    tableHead([
      'Polled every 30 s',
      'True calls',
      'Found',
      'Arrival error',
      'Arrival lean',
      'Departure error',
      'Dwell lean',
      'Within the margin',
    ]),
  );
  for (const [name, { calls, found, arrival, departure, dwell, withinMargin }] of scores)
    console.log(
      tableRow([
        name,
        calls,
        percent(found),
        spread(arrival),
        signed(arrival.lean),
        spread(departure),
        signed(dwell.lean),
        percent(withinMargin),
      ]),
    );
}

async function printPlausibility(): Promise<void> {
  console.log(
    tableHead([
      'Recording',
      'Timed calls',
      'Median margin',
      'Runs over 110 km/h',
      'At half the snapshots: found',
      'Arrivals move',
    ]),
  );
  for (const recording of Object.values(RECORDINGS)) {
    const { events, schedule } = await openRecording(recording);
    const timed = events.filter(isTimedCall);
    const runs = runsBetweenStops(events, schedule);
    const thinned =
      canBeThinned(recording) &&
      agreement(events, (await openRecording(recording, { thinned: true })).events);
    console.log(
      tableRow([
        recording.name,
        timed.length.toLocaleString('en'),
        `${errorsOf(timed.map((row) => Number(row.arrival_margin))).median} s`,
        `${impossibleRuns(runs).length} of ${runs.length.toLocaleString('en')}`,
        ...(thinned ? [percent(thinned.found), spread(thinned)] : ['', '']),
      ]),
    );
  }
}

async function printNameless(): Promise<void> {
  console.log(
    tableHead(['Left in the feed', 'Calls', 'Found', 'Runs', 'Matched to their trip', 'To another']),
  );
  for (const one of Object.values(NAMELESS)) {
    const { calls, found, runs, trueTrip, otherTrip } = await scoreNameless(one);
    console.log(
      tableRow([
        one.name,
        calls.toLocaleString('en'),
        percent(found),
        runs,
        percent(trueTrip),
        percent(otherTrip),
      ]),
    );
  }
}

export async function printReal(): Promise<void> {
  await printTruths();
  await printPlausibility();
  await printNameless();
}
