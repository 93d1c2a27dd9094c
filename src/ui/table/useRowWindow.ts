import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../base/errors';
import type { Cell, TableQuery } from '../../pipeline/api';
import { engine, showError } from '../state/session';

/** Windows start and end on multiples of this, so that most scrolling needs no request. */
export const PAGE = 100;

/** Keeps the rows around `first` to `last` at hand. Gives `undefined` for a row still on its way. */
export function useRowWindow(
  query: TableQuery,
  firstRows: Cell[][],
  first: number,
  last: number,
): (row: number) => Cell[] | undefined {
  const [held, setHeld] = useState({ query, start: 0, rows: firstRows });
  const start = Math.max(0, Math.floor(first / PAGE) - 1) * PAGE;
  const count = (Math.floor(last / PAGE) + 2) * PAGE - start;
  const queue = useRef(Promise.resolve());
  useEffect(() => {
    let wanted = true;
    // One request at a time: windows that a drag of the scrollbar has passed are never asked for.
    queue.current = queue.current
      .then(async () => {
        if (wanted) setHeld({ query, start, rows: (await engine().rows(query, start, count)).rows });
      })
      .catch((error) => {
        if (wanted) showError(`Rows could not be read: ${messageOf(error)}`);
      });
    return () => void (wanted = false);
  }, [query, start, count]);
  // Rows of older results stand in for a moment, so that a growing table does not blink.
  const isSameQuestion = JSON.stringify(held.query) === JSON.stringify(query);
  return (row) => (isSameQuestion ? held.rows[row - held.start] : firstRows[row]);
}
