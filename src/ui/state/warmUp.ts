import addresses from 'virtual:practice-files';
import type { InputFile } from '../../pipeline/api';
import type { EngineClient } from '../../pipeline/client';

async function practiceFile(address: string): Promise<InputFile> {
  return { path: 'practice.zip', blob: await (await fetch(address, { priority: 'low' })).blob() };
}

/** It loads what may never be needed, so not for someone who asks to save data. Failing costs only speed. */
export function warmUp(engine: EngineClient): void {
  if ((navigator as { connection?: { saveData?: boolean } }).connection?.saveData) return;
  Promise.all(addresses.map(practiceFile))
    .then((files) => engine.warmUp(files))
    .catch(() => undefined);
}
