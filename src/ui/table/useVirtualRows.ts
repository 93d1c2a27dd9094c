import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, useState, type RefObject } from 'react';
import { shiftAtRow, shiftAtSlot, slotCount } from './slots';

/** Of the header too. */
export const ROW_HEIGHT = 30;
/** A scroll longer than this comes from the scrollbar, not from a wheel or finger. */
const JUMP = 3_000;
const SETTLE_MS = 200;

export interface VirtualRows {
  height: number;
  /** The rows to draw, each with its distance from the top. */
  shown: { row: number; top: number }[];
  onScroll(): void;
  putAtTop(row: number): void;
  /** Scrolls as little as brings the row into view. */
  reveal(row: number): void;
  /** The first row wholly in view, and how many fit. */
  viewport(): { first: number; size: number };
}

/** Virtual scrolling over any number of rows. The wheel moves row by row even where the scrollbar is scaled. */
export function useVirtualRows(scroller: RefObject<HTMLElement | null>, total: number): VirtualRows {
  const slots = slotCount(total);
  const [wantedShift, setShift] = useState(0);
  const shift = Math.min(wantedShift, total - slots);
  const lastTop = useRef(0);
  const settling = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(settling.current), []);

  // eslint-disable-next-line react-hooks/incompatible-library -- nothing here is memoised
  const virtualizer = useVirtualizer({
    count: slots,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
  });

  function putAtTop(row: number): void {
    if (!scroller.current) return;
    const next = shiftAtRow(row, total);
    scroller.current.scrollTop = (row - next) * ROW_HEIGHT;
    lastTop.current = scroller.current.scrollTop;
    setShift(next);
  }

  function onScroll(): void {
    const { scrollTop, scrollHeight, clientHeight } = scroller.current!;
    const slot = scrollTop / ROW_HEIGHT;
    const atEnd = scrollTop <= 0 || scrollTop + clientHeight >= scrollHeight - 1;
    const jumped = atEnd || Math.abs(scrollTop - lastTop.current) > JUMP;
    lastTop.current = scrollTop;
    clearTimeout(settling.current);
    if (jumped) setShift(shiftAtSlot(slot, total));
    else if (total > slots) settling.current = setTimeout(() => putAtTop(slot + shift), SETTLE_MS);
  }

  function exactViewport(): { top: number; size: number } {
    const { scrollTop, clientHeight } = scroller.current!;
    return { top: scrollTop / ROW_HEIGHT + shift, size: clientHeight / ROW_HEIGHT - 1 };
  }

  return {
    height: slots * ROW_HEIGHT,
    shown: virtualizer.getVirtualItems().map(({ index, start }) => ({ row: index + shift, top: start })),
    onScroll,
    putAtTop,
    reveal(row) {
      clearTimeout(settling.current);
      const { top, size } = exactViewport();
      if (row < top) putAtTop(row);
      else if (row + 1 > top + size) putAtTop(row + 1 - size);
    },
    viewport() {
      const { top, size } = exactViewport();
      return { first: Math.ceil(top), size: Math.max(1, Math.floor(size)) };
    },
  };
}
