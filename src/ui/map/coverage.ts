import type { StreamSummary, TimeSpan } from '../../pipeline/api';

/** The stretches of `span` in which some feed of vehicles was up, or that a logbook covers, in order. */
export function coveredSpans(
  streams: readonly StreamSummary[],
  span: TimeSpan,
  logbooks: readonly TimeSpan[] = [],
): TimeSpan[] {
  const pieces = streams
    .filter(({ holds }) => holds.some((kind) => kind !== 'alerts'))
    .flatMap(({ from, to, gaps }) =>
      [from, ...gaps.map((gap) => gap.to)].map((start, at) => ({
        from: Math.max(start, span.from),
        to: Math.min(gaps[at]?.from ?? to, span.to),
      })),
    )
    .concat(logbooks.map(({ from, to }) => ({ from: Math.max(from, span.from), to: Math.min(to, span.to) })))
    .filter(({ from, to }) => from <= to)
    .sort((a, b) => a.from - b.from);
  const joined: TimeSpan[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (last && piece.from <= last.to) last.to = Math.max(last.to, piece.to);
    else joined.push(piece);
  }
  return joined;
}
