import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { groupBy } from '../../base/collections';
import { fileOf, openFiles } from '../../testing/engine';
import { hasSharedData, sharedFiles, sharedPath } from '../../testing/sharedData';

interface Expectation {
  feed: string;
  code: string;
  count?: number;
  includes?: string[];
  excludes?: string[];
}

const expectations: Expectation[] = hasSharedData
  ? JSON.parse(readFileSync(sharedPath('conformance/expected.json'), 'utf8'))
  : [];

const asFolder = (feed: string) => sharedFiles(`conformance/feeds/${feed}`);

async function asZip(feed: string) {
  const entries: Record<string, Uint8Array> = {};
  for (const { path, blob } of asFolder(feed))
    entries[path.slice(feed.length + 1)] = new Uint8Array(await blob.arrayBuffer());
  return [fileOf(`${feed}.zip`, zipSync(entries))];
}

describe.skipIf(!hasSharedData).each([
  ['as folders', asFolder],
  ['zipped', asZip],
])("transport-validator's test feeds, %s", (_, filesOf) => {
  test.each([...groupBy(expectations, ({ feed }) => feed)])('%s', async (feed, entries) => {
    const issues = await (await openFiles(await filesOf(feed))).csv('issues.csv');
    for (const { code, count, includes = [], excludes = [] } of entries) {
      const ids = issues.filter((issue) => issue.code === code).map((issue) => issue.object_id);
      if (count === undefined) expect.soft(ids, code).not.toEqual([]);
      else expect.soft(ids, code).toHaveLength(count);
      for (const id of includes) expect.soft(ids, code).toContain(id);
      for (const id of excludes) expect.soft(ids, code).not.toContain(id);
    }
  });
});
