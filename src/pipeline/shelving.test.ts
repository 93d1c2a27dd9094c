import { expect, test } from 'vitest';
import { filesToOpen } from '../simulator/accuracyCases';
import { simulate } from '../simulator/simulate';
import { openFiles } from '../testing/engine';
import { fakeShelfFile } from '../testing/shelfFile';

test('results and saved workspaces are the same when trails and jobs lie in the scratch file', async () => {
  const files = filesToOpen(simulate({ routes: 4, duration: 2 * 3600 }), true);
  const [file, otherFile] = [fakeShelfFile(), fakeShelfFile()];
  const terms = { memoryLimit: 10e6, bytesPerHand: 1 };
  const plain = await openFiles(files);
  const shelved = await openFiles(files, { ...terms, shelfFile: Promise.resolve(file) });
  const blob = await shelved.engine.download('workspace.tripbook');
  const reopened = await openFiles([{ path: 'saved.tripbook', blob }], {
    ...terms,
    shelfFile: Promise.resolve(otherFile),
  });
  expect(Math.min(file.size, otherFile.size)).toBeGreaterThan(50_000);
  for (const name of ['stop_events.csv', 'vehicle_positions.csv', 'issues.csv']) {
    const expected = await plain.text(name);
    expect([await shelved.text(name), await reopened.text(name)]).toEqual([expected, expected]);
  }
  await shelved.engine.clear();
  expect(file.size).toBe(0);
});
