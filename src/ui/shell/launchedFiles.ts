import { openFiles } from '../state/session';
import { inputFileOf } from './droppedFiles';

interface LaunchQueue {
  setConsumer(consume: (launch: { files: readonly FileSystemFileHandle[] }) => void): void;
}

/** Opens the files that the system hands to the installed app. Only Chromium browsers do so. */
export function openLaunchedFiles(): void {
  (window as { launchQueue?: LaunchQueue }).launchQueue?.setConsumer(({ files }) => {
    if (files.length > 0)
      openFiles(Promise.all(files.map(async (handle) => inputFileOf(await handle.getFile()))));
  });
}
