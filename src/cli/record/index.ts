/** `record`: polls feeds into a folder until its time is up or it is told to stop. */
import { join } from 'node:path';
import { version } from '../../../package.json';
import { formatDuration } from '../../base/time';
import { plural } from '../../base/units';
import { withoutKeys } from '../../base/url';
import { SCHEDULE, SNAPSHOT } from '../../pipeline/recording/content';
import { type Polling, poll, sleep } from '../../pipeline/recording/poll';
import { causeOf } from '../systemError';
import { EXIT, say } from '../terminal';
import type { Feed } from './feeds';
import { type Folder, ScheduleFolder, SnapshotFolder } from './folders';
import { HEARTBEAT_SECONDS } from './lock';

/** Times are in seconds. */
export interface RecordOptions {
  out: string;
  every: number;
  for?: number;
  header?: string[];
  schedule?: string[];
  scheduleEvery: number;
}

class Recorder {
  hasAnswered = false;
  private kept = 0;
  private failures = 0;
  private lastCause = '';
  private readonly folder: Folder;
  private latest: Polling['latest'];

  constructor(
    private readonly feed: Feed,
    private readonly options: RecordOptions,
  ) {
    this.folder = new (feed.isSchedule ? ScheduleFolder : SnapshotFolder)(
      join(options.out, feed.name),
      feed.name,
    );
  }

  async open(): Promise<void> {
    this.latest = await this.folder.open().catch((cause: unknown) => {
      throw new Error(`${this.folder.path} cannot be written: ${causeOf(cause)}.`, { cause });
    });
  }

  async run(signal: AbortSignal): Promise<void> {
    const { address, isSchedule } = this.feed;
    const every = isSchedule ? this.options.scheduleEvery : this.options.every;
    this.say(`recording ${withoutKeys(address.url.href)} every ${inWords(every)} into ${this.folder.path}.`);
    const polling: Polling = {
      address,
      every,
      content: isSchedule ? SCHEDULE : SNAPSHOT,
      latest: this.latest,
      ownHeaders: { 'user-agent': `tripbook/${version}` },
      keep: async (answer) => {
        await this.folder.keep(answer).catch((error: unknown) => {
          throw new Error(`${this.folder.path} cannot be written: ${causeOf(error)}`);
        });
        this.kept++;
        if (isSchedule) this.say('kept a new version.');
      },
      report: (failure, wait) => this.report(failure, wait),
    };
    const touch = (): void => void this.folder.lock.touch().catch(() => undefined);
    const heartbeat = setInterval(touch, 1000 * HEARTBEAT_SECONDS);
    await Promise.all([poll(polling, signal), this.packEachHour(signal)]);
    await this.pack(true);
    clearInterval(heartbeat);
    await this.folder.lock.release();
    const count = plural(this.kept, `new ${isSchedule ? 'version' : 'snapshot'}`);
    this.say(this.hasAnswered ? `stopped, with ${count}.` : 'stopped, without one good answer.');
  }

  /** Apart from polling, so that an hour is packed also while its feed is down. */
  private async packEachHour(signal: AbortSignal): Promise<void> {
    for (; !signal.aborted; await sleep(HEARTBEAT_SECONDS, signal)) await this.pack(false);
  }

  private async pack(all: boolean): Promise<void> {
    for (const hour of await this.folder.pack(all)) {
      if ('count' in hour) this.say(`${hour.name} holds ${plural(hour.count, 'snapshot')}.`);
      else this.say(`${hour.name} cannot be written: ${hour.failure}. Its snapshots stay as single files.`);
    }
  }

  /** Only changes are told, so that a night's outage takes two lines of a log. */
  private report(failure: unknown, wait: number): void {
    const cause = failure ? causeOf(failure) : '';
    if (cause && cause !== this.lastCause) this.say(`${cause}. Trying again in ${inWords(wait)}.`);
    if (!cause && this.failures > 0) this.say(`working again, after ${plural(this.failures, 'failure')}.`);
    this.failures = cause ? this.failures + 1 : 0;
    this.lastCause = cause;
    this.hasAnswered ||= !cause;
  }

  private say(text: string): void {
    say(`${this.feed.name}: ${text}`);
  }
}

const inWords = (seconds: number): string =>
  seconds < 10 ? `${Number(seconds.toFixed(1))} s` : formatDuration(seconds);

export async function record(feeds: Feed[], options: RecordOptions): Promise<number> {
  const stop = new AbortController();
  // A second signal ends the process at once, which loses nothing either.
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => stop.abort());
  // A log that nobody reads any more is no reason to stop.
  process.stderr.on('error', () => undefined);
  const recorders = feeds.map((feed) => new Recorder(feed, options));
  for (const recorder of recorders) await recorder.open();
  void sleep(options.for ?? Infinity, stop.signal).then(() => stop.abort());
  await Promise.all(recorders.map((recorder) => recorder.run(stop.signal)));
  const answered = recorders.filter(({ hasAnswered }) => hasAnswered).length;
  return answered === recorders.length ? EXIT.done : answered > 0 ? EXIT.faulty : EXIT.failed;
}
