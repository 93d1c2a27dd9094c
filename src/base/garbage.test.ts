import { afterEach, expect, test, vi } from 'vitest';
import { Sweeper } from './garbage';

afterEach(() => vi.unstubAllGlobals());

/** Stands in for the large array whose making sets off a collection. */
function watchArrays(transfer) {
  const made = vi.fn(function () {
    this.buffer = { transfer };
  });
  vi.stubGlobal('Uint8Array', made);
  return made;
}

test('a collection is asked for each time that enough work is done, and its buffer is given back', () => {
  const transfer = vi.fn();
  const made = watchArrays(transfer);
  const sweeper = new Sweeper();
  const counts = [4, 5, 1, 9, 25, 1].map((work) => (sweeper.note(work, 10), made.mock.calls.length));
  vi.unstubAllGlobals();
  expect(counts).toEqual([0, 0, 1, 1, 2, 2]);
  expect(transfer.mock.calls).toEqual([[0], [0]]);
});

test('work goes on where there is no room for the buffer', () => {
  const made = watchArrays().mockImplementation(function () {
    throw new RangeError('Array buffer allocation failed');
  });
  new Sweeper().note(10, 10);
  vi.unstubAllGlobals();
  expect(made).toHaveBeenCalledOnce();
});
