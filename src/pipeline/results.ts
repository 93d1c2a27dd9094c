/** From covered streams to trips and issues. */
import type { Pacer } from '../base/pacer';
import { DAY } from '../base/time';
import { familyOf } from '../realtime/names';
import { Timeline } from '../realtime/timeline';
import type { Schedule } from '../schedule/schedule';
import { type Logbook, LogbookBuilder } from '../trips/logbook';
import { joinTrails } from '../trips/trailReader';
import { tripify } from '../trips/tripify';
import { ruleWithCode } from '../validation/catalogue';
import { Findings } from '../validation/findings';
import { MALFORMED_SNAPSHOT, UNRECOGNIZED_FILE } from '../validation/inputRules';
import type { Issue } from '../validation/issue';
import { sortIssues } from '../validation/issueTable';
import { checkSequence } from '../validation/realtime/sequenceChecks';
import { issuesOf } from '../validation/realtime/streamIssues';
import type { Settings } from './api';
import type { CoveredStream } from './coverage';
import { linkSchedules, scheduleIssues } from './schedules';
import type { FileFault, Workspace } from './workspace';

export interface TimedStream extends CoveredStream {
  timeline: Timeline;
}

export interface Results {
  streams: TimedStream[];
  logbook: Logbook;
  schedules: Schedule[];
  /** Whether the feeds were checked. Files that could not be used are reported either way. */
  validated: boolean;
  issues: Issue[];
}

export const NO_RESULTS: Results = {
  streams: [],
  logbook: new LogbookBuilder().finish(),
  schedules: [],
  validated: true,
  issues: [],
};

export async function computeResults(
  covered: readonly CoveredStream[],
  workspace: Workspace,
  settings: Settings,
  pacer: Pacer,
): Promise<Results> {
  const schedules = linkSchedules(workspace.schedules);
  const streams = covered.map((stream) => ({
    ...stream,
    timeline: new Timeline(stream.snapshots.map(({ time }) => time)),
  }));
  const logbook = new LogbookBuilder();
  for (const { name, timeline, snapshots, shards } of streams) {
    const trails = joinTrails(shards.map(({ shard, offset }) => ({ packed: shard.trails, offset })));
    const blank = snapshots.map(({ entities }) => entities === 0);
    for (const found of tripify({ name, timeline, blank, trails })) {
      if (found) logbook.add(found.trip, found.events);
      if (pacer.due) await pacer.pause();
    }
  }
  const issues = [faultIssues(workspace.faults, streams)];
  if (settings.validate) {
    // An archive's schedule is judged as of the archive, not as of the day it is opened.
    const starts = streams.map(({ timeline }) => timeline.times[0]);
    const today = Math.floor((starts.length > 0 ? Math.min(...starts) : Date.now() / 1000) / DAY);
    const options = {
      maxIssues: settings.maxIssues,
      speedLimits: { ...workspace.speedLimits, ...settings.speedLimits },
      today,
    };
    for (const schedule of schedules) issues.push(await scheduleIssues(schedule, options, pacer));
    issues.push(...streams.map(streamIssues));
  }
  return {
    streams,
    logbook: logbook.finish(),
    schedules,
    validated: settings.validate,
    issues: sortIssues(issues.flat()),
  };
}

function streamIssues(stream: TimedStream): Issue[] {
  const findings = new Findings();
  for (const { shard } of stream.shards) findings.merge(shard.findings);
  checkSequence(stream, findings);
  return issuesOf(findings.finish(), stream, stream.timeline);
}

/** A bad file belongs to the stream whose files are named like it. */
function faultIssues(faults: readonly FileFault[], streams: readonly TimedStream[]): Issue[] {
  const sources = new Map<string, string>();
  for (const { name, snapshots } of streams.toReversed())
    for (const { family } of snapshots) sources.set(family, name);
  const distinct = new Map(faults.map((fault) => [`${fault.code} ${fault.path}`, fault]));
  return Array.from(distinct.values(), ({ path, code, details }) => {
    const source = sources.get(familyOf(path)) ?? '';
    const rule = source && code === UNRECOGNIZED_FILE.code ? MALFORMED_SNAPSHOT : ruleWithCode(code);
    return { rule, source, file: path, objectType: 'file', objectId: path, count: 1, details };
  });
}
