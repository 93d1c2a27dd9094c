import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SPEC_PATH, specSource } from './realtimeSpec';

test('the declared messages are those of the installed bindings', async () => {
  expect(readFileSync(SPEC_PATH, 'utf8'), 'Run "npm run build:spec".').toBe(await specSource());
});
