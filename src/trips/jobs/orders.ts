/** Turns chains into the order for a job that drafts them, and that order back into drafts. */
import { sumOf } from '../../base/collections';
import { tripNameOf } from '../../realtime/subject';
import type { Draft } from '../calls/draft';
import { PositionDrafter } from '../calls/fromPositions';
import { UpdateDrafter } from '../calls/fromUpdates';
import type { ReportHabits } from '../calls/reportHabits';
import { reportsOf } from '../calls/reports';
import type { ListingHabits } from '../calls/updateLists';
import type { UpdateChain } from '../identity/duplicates';
import { type Extent, PositionIndex } from '../identity/positionIndex';
import { type PositionRun, snapshotsIn } from '../identity/positionRuns';
import type { ListedRun } from '../identity/runs';
import type { StreamReader } from '../streams/reader';
import type { Excerpt, Numbered, Scene } from './job';

interface UpdateOrder {
  kind: 'updates';
  listing: ListingHabits;
  routes: { runs: Numbered<ListedRun>[]; twins: Numbered<ListedRun>[]; extent?: Extent }[][];
  /** For each stream of positions that has any, the trails that these chains may claim. */
  positions: { habits: ReportHabits; trails: number[] }[];
}

type NumberedChain = (Omit<Numbered<PositionRun>, 'interludes'> & { interludes?: NumberedChain })[];

interface PositionOrder {
  kind: 'named' | 'nameless';
  habits: ReportHabits;
  routes: { chain: NumberedChain; successor?: NumberedChain }[][];
}

export type DraftOrder = UpdateOrder | PositionOrder;

/** What is to be drafted, and how any of it is ordered, route by route. */
export interface Drafting<Chain> {
  chains: readonly Chain[];
  openingOf(chain: Chain): Pick<ListedRun, 'trail' | 'first'>;
  orderOf(routes: readonly (readonly Chain[])[], excerpt: Excerpt): DraftOrder;
}

export function draftingUpdates(
  chains: readonly UpdateChain[],
  listing: ListingHabits,
  extentOf: ((chain: UpdateChain) => Extent) | undefined,
  sources: readonly { index: PositionIndex; habits: ReportHabits }[],
): Drafting<UpdateChain> {
  return {
    chains,
    openingOf: ({ runs }) => runs[0],
    orderOf(given, excerpt) {
      const number = ({
        trail,
        first,
        last,
        opening,
        openingSequence,
        advanced,
      }: ListedRun): Numbered<ListedRun> =>
        excerpt.number({ trail, first, last, opening, openingSequence, advanced });
      const routes = given.map((route) =>
        route.map((chain) => ({
          runs: chain.runs.map(number),
          twins: chain.twins.map(number),
          extent: extentOf?.(chain),
        })),
      );
      const names = new Set(excerpt.trails.map(({ subject }) => tripNameOf(subject)));
      const positions = sources.flatMap(({ index, habits }) => {
        const trails = index.between(names, excerpt.from, excerpt.to);
        return trails.length > 0
          ? { habits, trails: trails.map((trail) => excerpt.placeOf(trail, index.reader)) }
          : [];
      });
      return { kind: 'updates', listing, routes, positions };
    },
  };
}

export function draftingPositions(
  kind: PositionOrder['kind'],
  chains: readonly PositionRun[][],
  habits: ReportHabits,
  successors?: ReadonlyMap<PositionRun[], PositionRun[]>,
): Drafting<PositionRun[]> {
  return {
    chains,
    openingOf: (chain) => chain[0],
    orderOf(given, excerpt) {
      const number = (chain: PositionRun[]): NumberedChain =>
        chain.map((run) => ({
          ...excerpt.number(run),
          interludes: run.interludes && number(run.interludes),
        }));
      const routes = given.map((route) =>
        route.map((chain) => {
          const successor = successors?.get(chain);
          return { chain: number(chain), successor: successor && number(successor) };
        }),
      );
      return { kind, habits, routes };
    },
  };
}

/** Drafts an order's routes one at a time, and notes what it took and left of the vehicles' reports. */
export class OrderDrafter {
  /** Nameless reports that went into no draft: how many, and where they begin. */
  readonly unused: { reports: number; trail: number; first: number }[] = [];
  readonly indexes: PositionIndex[] = [];
  private readonly habits = new Map<StreamReader, ReportHabits>();

  constructor(
    private readonly order: DraftOrder,
    private readonly scene: Scene,
  ) {
    for (const { habits, trails } of order.kind === 'updates' ? order.positions : []) {
      const reader = scene.readers[trails[0]];
      this.indexes.push(
        new PositionIndex(
          reader,
          trails.map((place) => scene.trails[place]),
        ),
      );
      this.habits.set(reader, habits);
    }
  }

  /** Each is to be called once. A draft that is made only in its turn is soon garbage, which costs far less to collect. */
  draftsOf(route: number): (() => Draft)[] {
    const { order } = this;
    if (order.kind === 'updates') return this.fromUpdates(order, route);
    // Only drafting tells how many runs a vehicle's reports hold.
    return this.fromPositions(order, route).map((draft) => () => draft);
  }

  private fromUpdates({ routes, listing }: UpdateOrder, route: number): (() => Draft)[] {
    const { reader, trails, options } = this.scene;
    const resolve = (run: Numbered<ListedRun>): ListedRun => ({ ...run, trail: trails[run.trail] });
    const chains = routes[route].map(({ runs, twins, extent }) => ({
      runs: runs.map(resolve),
      twins: twins.map(resolve),
      extent,
    }));
    const drafter = new UpdateDrafter(reader, listing, chains, this.indexes, this.habits, options);
    return chains.map((chain) => () => drafter.draft(chain));
  }

  private fromPositions({ kind, routes, habits }: PositionOrder, route: number): Draft[] {
    const { reader, trails, options } = this.scene;
    const resolve = (chain: NumberedChain): PositionRun[] =>
      chain.map((run) => ({
        ...run,
        trail: trails[run.trail],
        interludes: run.interludes && resolve(run.interludes),
      }));
    const drafter = new PositionDrafter(reader, habits, options);
    return routes[route].flatMap(({ chain, successor }) => {
      const runs = resolve(chain);
      if (kind === 'named') return drafter.draft(runs, successor && resolve(successor));
      const drafts = drafter.draftNameless(runs);
      const reports =
        snapshotsIn(reportsOf(runs, reader)) - sumOf(drafts, ({ vehicle }) => vehicle.snapshots);
      this.unused.push({ reports, trail: chain[0].trail, first: chain[0].first });
      return drafts;
    });
  }
}
