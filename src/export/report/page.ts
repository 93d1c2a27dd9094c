/** report.html: one file with no script and nothing loaded from elsewhere, for the screen and for paper. */
import { barChart, type Bars } from './charts';
import { Markup, markup } from './markup';

export type Block =
  | { kind: 'heading' | 'text' | 'aside' | 'warning'; text: string }
  | { kind: 'figures'; items: { title: string; value: string; note: string; sample: string }[] }
  | { kind: 'terms'; items: { title: string; text: string }[] }
  | { kind: 'charts'; charts: Bars[] }
  /** Columns after the first `textColumns` hold numbers. */
  | { kind: 'table'; head: string[]; rows: string[][]; textColumns: number };

const STYLE = `
@page { margin: 16mm 14mm; }
body { max-width: 54rem; margin: 2rem auto; padding: 0 1rem; background: #fff; color: #1a2130; overflow-wrap: break-word;
  font: 14px/1.45 system-ui, -apple-system, 'Segoe UI', Roboto, Arial, sans-serif; font-variant-numeric: tabular-nums; }
h1 { margin: 0 0 .3em; font-size: 1.7em; line-height: 1.2; }
h2 { margin: 1.6em 0 .6em; padding-bottom: .2em; border-bottom: 1px solid #c2c8d2; font-size: 1.2em; break-after: avoid; }
p, dl, dd, figure { margin: 0; }
.text { margin-bottom: .6em; }
.aside, .figures dd + dd { color: #596375; font-size: .9em; }
.warning { margin: .6em 0; padding: .4em .8em; border-left: 3px solid #e69f00; background: #fdf6e4; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr)); gap: .7em; margin: 1.2em 0 .8em; }
.figures div { padding: .6em .8em; border: 1px solid #c2c8d2; border-radius: 6px; }
.figures dt + dd { font-size: 1.6em; font-weight: 600; }
.terms div { display: grid; grid-template-columns: 9em 1fr; gap: .8em; padding: .2em 0; }
dt, figcaption, thead th { font-weight: 600; }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(19rem, 1fr)); gap: .8em 1.6em; margin: .8em 0 .4em; }
svg { display: block; width: 100%; }
svg text { fill: #596375; font-size: 9.5px; }
.grid { stroke: #e1e4ea; }
.bar { fill: #1660c4; }
.hollow { fill: #fff; stroke: #7d8696; stroke-dasharray: 2 1.5; }
.table { margin-bottom: .8em; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: .9em; }
th, td { padding: .25em .45em; border-bottom: 1px solid #e1e4ea; font-weight: 400; text-align: left; vertical-align: top; }
thead th { border-color: #7d8696; vertical-align: bottom; }
tr > :first-child { padding-left: 0; }
.number { text-align: right; }
td.number { white-space: nowrap; }
tr, figure, dl div { break-inside: avoid; }
@media print {
  body { max-width: none; margin: 0; padding: 0; font-size: 9.5pt; }
  .table { overflow: visible; }
  .charts { grid-template-columns: 1fr 1fr; }
}`;

function write(block: Block): Markup {
  switch (block.kind) {
    case 'heading':
      return markup`<h2>${block.text}</h2>`;
    case 'figures':
      return markup`<dl class="figures">${block.items.map(
        ({ title, value, note, sample }) =>
          markup`<div><dt>${title}</dt><dd>${value}</dd><dd>${note}</dd><dd>${sample}</dd></div>`,
      )}</dl>`;
    case 'terms':
      return markup`<dl class="terms">${block.items.map(({ title, text }) => markup`<div><dt>${title}</dt><dd>${text}</dd></div>`)}</dl>`;
    case 'charts':
      return markup`<div class="charts">${block.charts.map(barChart)}</div>`;
    case 'table': {
      const align = (at: number): Markup => new Markup(at < block.textColumns ? '' : ' class="number"');
      const head = block.head.map((title, at) => markup`<th scope="col"${align(at)}>${title}</th>`);
      const rows = block.rows.map(
        ([name, ...cells]) =>
          markup`<tr><th scope="row">${name}</th>${cells.map((cell, at) => markup`<td${align(at + 1)}>${cell}</td>`)}</tr>\n`,
      );
      return markup`<div class="table"><table><thead><tr>${head}</tr></thead><tbody>\n${rows}</tbody></table></div>`;
    }
    default:
      return markup`<p class="${block.kind}">${block.text}</p>`;
  }
}

export const reportHtml = (title: string, blocks: readonly Block[]): string =>
  markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Markup(STYLE)}
</style>
</head>
<body>
<main>
<h1>${title}</h1>
${blocks.map((block) => [write(block), '\n'])}</main>
</body>
</html>
`.source;
