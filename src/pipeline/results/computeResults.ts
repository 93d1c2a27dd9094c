/** From covered streams to trips and issues. */
import type { Pacer } from '../../base/pacer';
import { DAY } from '../../base/time';
import { detourTest } from '../../realtime/alerts/reach';
import { familyOf } from '../../realtime/names';
import { pairStreams } from '../../trips/streams/traced';
import { LogbookBuilder } from '../../trips/events/logbook';
import { traceStream } from '../../trips/streams/trace';
import { Tripifier } from '../../trips/tripify';
import { ruleWithCode } from '../../validation/catalogue';
import { Findings, shiftedFindings } from '../../validation/findings';
import { MALFORMED_SNAPSHOT, SNAPSHOTS_NOT_MERGED, UNRECOGNIZED_FILE } from '../../validation/inputRules';
import type { Issue } from '../../validation/issue';
import { sortIssues } from '../../validation/issueTable';
import { checkAlerts } from '../../validation/realtime/alerts';
import { checkArchive } from '../../validation/realtime/archive';
import { StreamReport } from '../../validation/realtime/archive/context';
import { checkContinuity } from '../../validation/realtime/archive/continuity';
import { readingIssues } from '../../validation/realtime/readings';
import { issuesOf } from '../../validation/realtime/streamIssues';
import { alertsOf, updatedTripTest } from './alerts';
import { Publications } from './amendments';
import type { Settings } from '../api';
import type { CoveredStream } from '../ingest/coverage';
import { addLogbooks } from './logbooks';
import { guessedTimeIssues } from './guessedTimes';
import type { Results, TimedStream } from './results';
import { linkSchedules, scheduleIssues } from './schedules';
import type { FileIssue, Workspace } from '../ingest/workspace';

export async function computeResults(
  covered: readonly CoveredStream[],
  workspace: Workspace,
  settings: Settings,
  pacer: Pacer,
): Promise<Results> {
  const schedules = linkSchedules(workspace.schedules);
  const publications = new Publications(covered);
  const amended = publications.amend(schedules);
  const streams = covered.map((stream) =>
    traceStream(
      stream,
      stream.shards.map(({ shard, offset }) => ({ packed: shard.trails, offset })),
      amended,
      settings.skippedRepairs,
    ),
  );
  publications.shareAmong(streams);
  const respelt = streams.flatMap(({ timetables }) => timetables.all.filter((own) => !amended.includes(own)));
  const findings = new Map(streams.map((stream) => [stream, new Findings()]));
  const reports = new Map(streams.map((stream) => [stream, new StreamReport(stream, findings.get(stream)!)]));
  const logbook = new LogbookBuilder();
  for (const [id, name] of publications.stopNames) logbook.stopNames.set(id, name);
  const pairs = pairStreams(streams);
  const tripifier = new Tripifier(streams, pairs, settings);
  for (const found of tripifier.trips()) {
    if (found) {
      const [stream, { trip, events, breaks }] = found;
      logbook.add(trip, events);
      checkContinuity(reports.get(stream as TimedStream)!, trip, breaks);
    }
    if (pacer.due) await pacer.pause();
  }
  const imported = await addLogbooks(workspace.logbooks, logbook, schedules, settings.skippedRepairs, pacer);
  const readings = new Map(streams.map((stream) => [stream.name, tripifier.readings.get(stream)!]));
  const alerts = alertsOf(streams);
  const issues = [
    faultIssues(workspace.faults, streams),
    streams.flatMap(unmergedIssues),
    streams.flatMap(guessedTimeIssues),
    streams.flatMap((stream) => readingIssues(stream, readings.get(stream.name)!)),
    imported.issues,
  ];
  if (settings.validate) {
    // An archive's schedule is judged as of the archive, not as of the day it is opened.
    const starts = [
      ...streams.map(({ timeline }) => timeline.times[0]),
      ...imported.logbooks.map(({ from }) => from),
    ];
    const usualTime = starts.length > 0 ? Math.min(...starts) : Date.now() / 1000;
    const today = Math.floor(
      (settings.validationDate ? Date.parse(settings.validationDate) / 1000 : usualTime) / DAY,
    );
    const speedLimits = { ...workspace.speedLimits, ...settings.speedLimits };
    const options = {
      maxIssues: settings.maxIssues,
      speedLimits,
      today,
      country: settings.country ?? undefined,
    };
    for (const schedule of schedules) issues.push(await scheduleIssues(schedule, options, pacer));

    const context = {
      pairs,
      anySchedule: schedules.length > 0,
      speedLimits,
      isDetoured: detourTest(alerts),
    };
    await pacer.run(checkArchive(reports, context));
    const isUpdated = updatedTripTest(streams);
    for (const report of reports.values()) checkAlerts(report, alerts, isUpdated);
    for (const [stream, found] of findings) {
      for (const { shard } of stream.shards)
        found.merge(shiftedFindings(shard.findings, stream.repairs.shifts.header));
      issues.push(issuesOf(found.finish(), stream, stream.timeline));
    }
  }
  return {
    covered,
    streams,
    logbook: logbook.finish(),
    logbooks: imported.logbooks,
    timetables: new Map([
      ...imported.timetables,
      ...streams.map((stream) => [stream.name, stream.timetables] as const),
    ]),
    readings,
    alerts,
    // Views name a schedule's stops as its streams do.
    schedules: schedules.map((schedule) => respelt.find(({ data }) => data === schedule.data) ?? schedule),
    validated: settings.validate,
    issues: sortIssues(issues.flat()),
  };
}

function unmergedIssues({ name, unmerged }: TimedStream): Issue[] {
  if (unmerged.length === 0) return [];
  const [{ path: file, time: firstTime }, { time: lastTime }] = [unmerged[0], unmerged[unmerged.length - 1]];
  const details = 'This is the first of them.';
  return [
    {
      rule: SNAPSHOTS_NOT_MERGED,
      source: name,
      file,
      firstTime,
      lastTime,
      objectType: 'stream',
      objectId: name,
      count: unmerged.length,
      details,
    },
  ];
}

/** A bad file belongs to the stream whose files are named like it. */
function faultIssues(faults: readonly FileIssue[], streams: readonly TimedStream[]): Issue[] {
  const sources = new Map<string, string>();
  for (const { name, snapshots } of streams.toReversed())
    for (const { family } of snapshots) sources.set(family, name);
  const distinct = new Map(faults.map((fault) => [`${fault.code} ${fault.path}`, fault]));
  return Array.from(distinct.values(), ({ path, code, details, line, count = 1 }) => {
    const source = sources.get(familyOf(path)) ?? '';
    const rule = source && code === UNRECOGNIZED_FILE.code ? MALFORMED_SNAPSHOT : ruleWithCode(code);
    return { rule, source, file: path, line, objectType: 'file', objectId: path, count, details };
  });
}
