/** From covered streams to trips and issues. */
import type { Pacer } from '../../base/pacer';
import { DAY } from '../../base/time';
import { familyOf } from '../../realtime/names';
import type { Schedule } from '../../schedule/schedule';
import { StreamReader } from '../../trips/streams/reader';
import { pairStreams, type TracedStream } from '../../trips/streams/traced';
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
import { checkScheduleFit } from '../../validation/realtime/archive/againstSchedule';
import { StreamReport } from '../../validation/realtime/archive/context';
import { checkContinuity } from '../../validation/realtime/archive/continuity';
import { readingIssues } from '../../validation/realtime/readings';
import { issuesOf } from '../../validation/realtime/streamIssues';
import { alertsOf, updatedTripTest } from './alerts';
import { Publications } from './amendments';
import type { Settings } from '../api';
import type { CoveredStream } from '../ingest/coverage';
import { type CrewTerms, PoolCrew } from './crew';
import { addLogbooks } from './logbooks';
import { guessedTimeIssues } from './guessedTimes';
import type { Results, TimedStream } from './results';
import { linkSchedules, scheduleIssues } from './schedules';
import { submitSurveys } from './surveys';
import type { FileIssue, Workspace } from '../ingest/workspace';

export async function computeResults(
  covered: readonly CoveredStream[],
  workspace: Workspace,
  settings: Settings,
  terms: CrewTerms,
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
  const readers = streams.map((stream) => new StreamReader(stream));
  const crew = new PoolCrew(readers, { correctMTrain: settings.correctMTrain }, terms);
  try {
    const found = await workOut(
      { streams, readers, schedules, crew, stopNames: publications.stopNames },
      workspace,
      settings,
      terms.pacer,
    );
    const respelt = streams.flatMap(({ timetables }) =>
      timetables.all.filter((own) => !amended.includes(own)),
    );
    return {
      ...found,
      covered,
      streams,
      // Views name a schedule's stops as its streams do.
      schedules: schedules.map((schedule) => respelt.find(({ data }) => data === schedule.data) ?? schedule),
      validated: settings.validate,
      finishedJobs: crew.finished,
    };
  } finally {
    crew.dismiss();
  }
}

interface Traced {
  streams: TimedStream[];
  /** By stream. */
  readers: StreamReader[];
  schedules: Schedule[];
  crew: PoolCrew;
  stopNames: [id: string, name: string][];
}

async function workOut(
  { streams, readers, schedules, crew, stopNames }: Traced,
  workspace: Workspace,
  settings: Settings,
  pacer: Pacer,
): Promise<Pick<Results, 'logbook' | 'logbooks' | 'timetables' | 'readings' | 'alerts' | 'issues'>> {
  const findings = streams.map(() => new Findings());
  const reports = new Map<TracedStream, StreamReport>(
    streams.map((stream, at) => [stream, new StreamReport(stream, findings[at])]),
  );
  const logbook = new LogbookBuilder();
  for (const [id, name] of stopNames) logbook.stopNames.set(id, name);
  const pairs = pairStreams(streams);
  const alerts = alertsOf(streams);
  const speedLimits = { ...workspace.speedLimits, ...settings.speedLimits };
  const surveys = new Map(
    readers.map((reader) => {
      const checks = settings.validate
        ? { fit: checkScheduleFit(reports.get(reader.stream)!, schedules.length > 0), speedLimits, alerts }
        : null;
      return [reader, submitSurveys(reader, checks, crew)];
    }),
  );
  const tripifier = new Tripifier(readers, pairs, surveys, crew, (stream, { trip, events, breaks }) => {
    logbook.add(trip, events);
    checkContinuity(reports.get(stream)!, trip, breaks);
  });
  await tripifier.run();
  for (const [at, reader] of settings.validate ? readers.entries() : [])
    for (const { result } of surveys.get(reader)!) findings[at].merge((await result()).findings!);
  await crew.finish();
  const imported = await addLogbooks(workspace.logbooks, logbook, schedules, settings.skippedRepairs, pacer);
  const readings = new Map(streams.map((stream) => [stream.name, tripifier.readings.get(stream)!]));
  const issues = [
    faultIssues(workspace.faults, streams),
    streams.flatMap(unmergedIssues),
    streams.flatMap(guessedTimeIssues),
    streams.flatMap((stream) => readingIssues(stream, readings.get(stream.name)!)),
    imported.issues,
  ];
  if (settings.validate) {
    const starts = [
      ...streams.map(({ timeline }) => timeline.times[0]),
      ...imported.logbooks.map(({ from }) => from),
    ];
    const options = {
      maxIssues: settings.maxIssues,
      speedLimits,
      today: dayOfValidation(settings, starts),
      country: settings.country ?? undefined,
    };
    for (const schedule of schedules) issues.push(await scheduleIssues(schedule, options, pacer));
    await pacer.run(checkArchive(reports, pairs));
    const isUpdated = updatedTripTest(streams);
    for (const [at, stream] of streams.entries()) {
      checkAlerts(reports.get(stream)!, alerts, isUpdated);
      for (const { shard } of stream.shards)
        findings[at].merge(shiftedFindings(shard.findings, stream.repairs.shifts.header));
      issues.push(issuesOf(findings[at].finish(), stream, stream.timeline));
    }
  }
  return {
    logbook: logbook.finish(),
    logbooks: imported.logbooks,
    timetables: new Map([
      ...imported.timetables,
      ...streams.map((stream) => [stream.name, stream.timetables] as const),
    ]),
    readings,
    alerts,
    issues: sortIssues(issues.flat()),
  };
}

/** An archive's schedule is judged as of the archive, not as of the day it is opened. */
function dayOfValidation({ validationDate }: Settings, starts: readonly number[]): number {
  const usualTime = starts.length > 0 ? Math.min(...starts) : Date.now() / 1000;
  return Math.floor((validationDate ? Date.parse(validationDate) / 1000 : usualTime) / DAY);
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
