/** Notices as rows of the issues table. */
import type { Issue } from '../../issue';
import type { Rule, Severity } from '../../rule';
import { NOTICES, type NoticeSeverity } from '../notices';
import { beyondTheCap } from '../validate';
import type { NoticeTotal } from '.';

const SEVERITY_NAMES: Record<NoticeSeverity, Severity> = {
  ERROR: 'Error',
  WARNING: 'Warning',
  INFO: 'Information',
};

/** The fields of a sample that can say where it is, best first. */
const FILE_FIELDS = ['filename', 'childFilename'];
const LINE_FIELDS =
  'csvRowNumber newCsvRowNumber currCsvRowNumber csvRowNumber2 csvRowNumberA startCsvRowNumber stopTimeCsvRowNumber stopTimeCsvRowNumber1 stopCsvRowNumber routeCsvRowNumber'.split(
    ' ',
  );

/** `kin` is the rule of Tripbook's that explains the notice. */
export function issuesOfNotice(
  { code, severity, totalNotices, sampleNotices }: NoticeTotal,
  source: string,
  kin: Rule,
): Issue[] {
  // How Tripbook groups its own issues does not hold for notices.
  const explanation = kin.explanation.replace(
    / (Each [^.]* (listed|reported) once|One issue counts)[^.]*\./,
    '',
  );
  const rule: Rule = {
    code,
    severity: SEVERITY_NAMES[severity],
    explanation,
    fix: kin.fix,
    alsoKnownAs: [kin.code],
  };
  const issues = sampleNotices.map((sample): Issue => {
    const [fileField, lineField] = [FILE_FIELDS, LINE_FIELDS].map((fields) =>
      fields.find((field) => field in sample),
    );
    const others = Object.entries(sample).filter(
      ([field, value]) => value !== undefined && field !== fileField && field !== lineField,
    );
    const id = others.find(([field]) => /Id[A1]?$/.test(field));
    return {
      rule,
      source,
      file: String(fileField ? sample[fileField] : (NOTICES[code].files[0] ?? '')),
      line: lineField === undefined ? undefined : (sample[lineField] as number),
      objectType: '',
      objectId: String(id?.[1] ?? ''),
      count: 1,
      details: others
        .filter((field) => field !== id)
        .map(([field, value]) => `${field}: ${typeof value === 'number' ? Number(value.toFixed(6)) : value}`)
        .join(' · '),
    };
  });
  const others = totalNotices - issues.length;
  return others > 0 ? [...issues, beyondTheCap(rule, source, issues.length, others)] : issues;
}
