import { afterEach, expect, test, vi } from 'vitest';
import { Sweeper } from './garbage';

afterEach(() => vi.unstubAllGlobals());

/** Stands in for the large array whose making sets off a collection. */
function watchArrays(transfer, navigator = { deviceMemory: 8 }) {
  const made = vi.fn(function () {
    this.buffer = { transfer };
  });
  vi.stubGlobal('navigator', navigator);
  vi.stubGlobal('Uint8Array', made);
  return made;
}

test('a collection is asked for each time that enough work is done, and its buffer is given back', () => {
  const transfer = vi.fn();
  const made = watchArrays(transfer);
  const sweeper = new Sweeper(10);
  const counts = [4, 5, 1, 9, 25, 1].map((work) => (sweeper.note(work), made.mock.calls.length));
  vi.unstubAllGlobals();
  expect(counts).toEqual([0, 0, 1, 1, 2, 2]);
  expect(transfer.mock.calls).toEqual([[0], [0]]);
});

test('a hundred times the work gets no more collections', () => {
  const countFor = (allWork) => {
    const made = watchArrays();
    const sweeper = new Sweeper(10);
    for (let done = 0; done < allWork; done += 10) sweeper.note(10, allWork);
    vi.unstubAllGlobals();
    return made.mock.calls.length;
  };
  expect([1200, 120_000].map(countFor)).toEqual([12, 12]);
});

test('other browsers are not asked', () => {
  const made = watchArrays(undefined, {});
  new Sweeper(10).note(10);
  vi.unstubAllGlobals();
  expect(made).not.toHaveBeenCalled();
});

test('work goes on where there is no room for the buffer', () => {
  const made = watchArrays().mockImplementation(function () {
    throw new RangeError('Array buffer allocation failed');
  });
  new Sweeper(10).note(10);
  vi.unstubAllGlobals();
  expect(made).toHaveBeenCalledOnce();
});
