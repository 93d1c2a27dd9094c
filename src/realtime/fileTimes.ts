/** The time in a file's name, which recorders give as the moment they fetched it. */

export interface FileTime {
  /** Unix seconds, or where `zoned` is false the wall clock read as if it were UTC. */
  seconds: number;
  zoned: boolean;
}

const EPOCH = /(?<!\d)([12]\d{9})(?:\d{3})?(?!\d)/;
const CLOCK =
  /(?<!\d)(20\d\d)[-_.]?(\d\d)[-_.]?(\d\d)[-_T ./]?(\d\d)[-_:.]?(\d\d)[-_:.]?(\d\d)(?:\.\d+)?(Z|[+-]\d\d:\d\d)?(?!\d)/;

/** `null` where the name has no time to the second. */
export function timeInName(path: string): FileTime | null {
  const name = path.slice(path.lastIndexOf('/') + 1);
  const clock = CLOCK.exec(name);
  if (clock) {
    const [, year, month, day, hour, minute, second, zone] = clock;
    const seconds = Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}${zone ?? 'Z'}`) / 1000;
    if (!Number.isNaN(seconds)) return { seconds, zoned: zone !== undefined };
  }
  const epoch = EPOCH.exec(name);
  return epoch && { seconds: Number(epoch[1]), zoned: true };
}

const ZONE_STEP = 15 * 60;

/** When each file was fetched, or `NaN`. Names without a zone are taken to be in the one that fits best. */
export function fetchTimes(files: readonly { path: string; time: number }[]): number[] {
  const named = files.map(({ path }) => timeInName(path));
  const offsets = named.flatMap((found, at) =>
    found && !found.zoned ? [found.seconds - files[at].time] : [],
  );
  const usual = Math.round(Float64Array.from(offsets).sort()[offsets.length >> 1] / ZONE_STEP) * ZONE_STEP;
  return named.map((found, at) => {
    if (!found || found.zoned) return found?.seconds ?? NaN;
    // An hour either way is a change of the clocks.
    const change = [3600, -3600].find(
      (hour) => Math.abs(found.seconds - usual - hour - files[at].time) < ZONE_STEP / 2,
    );
    return found.seconds - usual - (change ?? 0);
  });
}
