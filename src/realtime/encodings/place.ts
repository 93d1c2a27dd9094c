export function placeIn(text: string, position: number): string {
  let [line, start] = [1, 0];
  for (let end = text.indexOf('\n'); end >= 0 && end < position; end = text.indexOf('\n', start))
    [line, start] = [line + 1, end + 1];
  return `line ${line}, column ${position - start + 1}`;
}
