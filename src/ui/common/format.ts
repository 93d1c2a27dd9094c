export * from '../../base/dates';

/** `never_started` and `STOPPED_AT` become "Never started" and "Stopped at". */
export function sentenceCase(name: string): string {
  const words = name
    .toLowerCase()
    .replaceAll('_', ' ')
    .replace(/\bid(s?)\b/, 'ID$1')
    .replace(/\b(html|csv|json|gps|url)\b/g, (word) => word.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}
