/** Tells what the files that are no snapshots are, and hands each to its reader. */
import { storedSize } from '../../archive/entry';
import { unsupportedFormatOf } from '../../archive/magic';
import { addTo } from '../../base/collections';
import { HTML_INSTEAD_OF_FEED, UNREADABLE_FILE, UNRECOGNIZED_FILE } from '../../validation/inputRules';
import { failure, type ReadFailure } from '../pool/load';
import { ARCHIVE } from './archiveFile';
import { CUSTOM_RULES } from './customRulesFile';
import type { Candidate, InputFormat, Reading } from './inputFormat';
import { LOGBOOK } from './logbookFile';
import { SCHEDULE } from './scheduleFiles';
import { TABLE } from './tableFile';
import { WORKBOOK } from './workbookFile';
import { WORKSPACE } from './workspaceFile';

/**
 * A file goes to the first that recognises it, or else to the first that gathers it. They are read in this
 * order too, so that what is small is open before memory runs short.
 */
const FORMATS: readonly InputFormat[] = [
  CUSTOM_RULES,
  LOGBOOK,
  SCHEDULE,
  TABLE,
  WORKSPACE,
  WORKBOOK,
  // Formats that are zips inside go before this one.
  ARCHIVE,
];

export async function readByFormat(files: readonly Candidate[], reading: Reading): Promise<void> {
  const { job, scale } = reading;
  const byFormat = new Map<InputFormat, Candidate[]>();
  const unknown = new Set<Candidate>();
  for (const file of files) {
    const format = await formatOf(file, reading);
    if (format) addTo(byFormat, format, file);
    else unknown.add(file);
  }
  for (const format of FORMATS)
    for (const file of (await format.gathers?.([...unknown], reading)) ?? []) {
      addTo(byFormat, format, file);
      unknown.delete(file);
    }
  for (const file of unknown) {
    const { code, details } = file.failure ?? whyUnknown(file);
    job.workspace.faults.push({ path: file.entry.path, code, details });
    job.meter.advance(scale * storedSize(file.entry), 0);
  }
  for (const format of FORMATS) {
    const own = new Set(byFormat.get(format));
    if (own.size > 0)
      await format.read(
        files.filter((file) => own.has(file)),
        reading,
      );
  }
}

async function formatOf(file: Candidate, { job }: Reading): Promise<InputFormat | undefined> {
  if (file.failure) return undefined;
  for (const format of FORMATS) if (await format.recognises?.(file, job)) return format;
  return undefined;
}

function whyUnknown({ content, bytes, text }: Candidate): ReadFailure {
  const unsupported = unsupportedFormatOf(bytes);
  if (unsupported)
    return failure(UNREADABLE_FILE, `The file is in the ${unsupported} format, which is not supported.`);
  if (content === 'html' && /<(\w+:)?Siri\b/.test(new TextDecoder().decode(bytes)))
    return failure(UNREADABLE_FILE, 'The file is in the SIRI format, which is not supported.');
  if (content === 'html') return failure(HTML_INSTEAD_OF_FEED, 'The file is HTML or XML, not a snapshot.');
  return failure(
    UNRECOGNIZED_FILE,
    text
      ? 'The file is text, but neither a snapshot nor part of a schedule.'
      : 'The file is binary data, not a snapshot.',
  );
}
