/**
 * Everything that a view may ask. A query is a function of a `QueryContext` and its own arguments. Naming it here
 * makes it a method of the engine, with its types, whose module is loaded when it is first called.
 */
import type { QueryContext } from './context';

const QUERIES = {
  ...from(() => import('./alerts'), ['alert', 'alertsOfTrip']),
  ...from(() => import('./health'), ['health']),
  ...from(() => import('./inspector'), ['snapshotTimes', 'inspect', 'counterparts', 'snapshotJson']),
  ...from(() => import('./issueShares'), ['issueShares']),
  ...from(
    () => import('./map'),
    [
      'mapNetwork',
      'mapStops',
      'mapSegments',
      'mapIssues',
      'mapAlerts',
      'mapTracks',
      'mapHighlight',
      'issuesWithKey',
    ],
  ),
  ...from(() => import('./predictions'), ['predictionQuality', 'predictionRows', 'stopScoring']),
  ...from(() => import('./schedule'), ['metadata', 'tripsPerDay', 'usesOfId']),
  ...from(() => import('./service/measures'), ['measure', 'coverage']),
  ...from(() => import('./service/changeMap'), ['changeMap']),
  ...from(() => import('./service/incidents'), ['incidents']),
  ...from(() => import('./service/route'), ['routePage']),
  ...from(() => import('./service/summary'), ['service']),
  ...from(() => import('./stopDetails'), ['stopDetails']),
  ...from(() => import('./stringline'), ['stringline']),
  ...from(() => import('./trip'), ['runCurve']),
  ...from(() => import('./tables'), ['rows', 'rulesOf', 'downloadRows', 'download', 'downloadFiles']),
};

type Query = (context: QueryContext, ...given: never[]) => unknown;

/** A query as its caller sees it. */
type Method<Of> = Of extends (context: QueryContext, ...given: infer Given) => infer Answer
  ? (...given: Given) => Promise<Awaited<Answer>>
  : never;

export type Queries = { [Name in keyof typeof QUERIES]: Method<Awaited<ReturnType<(typeof QUERIES)[Name]>>> };

function from<Name extends string, Module extends Record<Name, Query>>(
  load: () => Promise<Module>,
  names: Name[],
): { [Key in Name]: () => Promise<Module[Key]> } {
  return Object.fromEntries(names.map((name) => [name, async () => (await load())[name]])) as never;
}

/** Each answer is about what was open when it was asked for. */
export function bindQueries(current: () => QueryContext): Queries {
  const methods = Object.entries<() => Promise<Query>>(QUERIES).map(([name, load]) => [
    name,
    async (...given: never[]) => {
      const context = current();
      return (await load())(context, ...given);
    },
  ]);
  return Object.fromEntries(methods) as Queries;
}
