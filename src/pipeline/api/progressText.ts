/** Progress in words, for the page and the terminal. */
import { formatDuration } from '../../base/time';
import { formatBytes, plural } from '../../base/units';
import type { Progress } from './opening';

export const PHASES: Record<Progress['phase'], string> = {
  simulating: 'Simulating the sample',
  downloading: 'Downloading',
  listing: 'Listing files',
  reading: 'Reading snapshots',
  tripifying: 'Working out trips',
};

export function describeProgress({ bytesDone, bytesTotal, snapshots, secondsLeft }: Progress): string {
  return [
    bytesTotal > 0
      ? `${formatBytes(bytesDone)} of ${formatBytes(bytesTotal)}`
      : bytesDone > 0 && formatBytes(bytesDone),
    snapshots > 0 && plural(snapshots, 'snapshot'),
    secondsLeft !== null && secondsLeft > 0 && `about ${formatDuration(Math.ceil(secondsLeft))} left`,
  ]
    .filter(Boolean)
    .join(' · ');
}
