/** Bar charts as inline SVG. */
import { MINUTE } from '../../base/time';
import { type Markup, markup } from './markup';

export interface Bars {
  title: string;
  unit: 'percent' | 'seconds';
  /** A `NaN` leaves a gap. A doubtful bar is drawn hollow, which also shows in black and white. */
  bars: { label: string; value: number; text: string; isDoubtful: boolean }[];
}

const [WIDTH, HEIGHT] = [360, 140];
const PLOT = { left: 44, right: 354, top: 8, bottom: 120 };
const STEPS = { percent: [1, 2, 5, 10, 25], seconds: [1, 2, 5, 10, 15, 30, 60].map((step) => step * MINUTE) };
const MOST_TICKS = 4;
/** Of a label's letters, in the chart's units. */
const LETTER_WIDTH = 5.6;
const WIDEST_BAR = 36;

export function barChart({ title, unit, bars }: Bars): Markup {
  const most = Math.max(1, ...bars.map(({ value }) => value || 0));
  const step = STEPS[unit].find((size) => size * MOST_TICKS >= most) ?? STEPS[unit].at(-1)!;
  const ticks = Math.ceil(most / step);
  const yOf = (value: number): number => PLOT.bottom - ((PLOT.bottom - PLOT.top) * value) / (ticks * step);
  const slot = (PLOT.right - PLOT.left) / bars.length;
  const width = Math.min(WIDEST_BAR, 0.72 * slot);
  const every = Math.ceil((LETTER_WIDTH * (2 + Math.max(...bars.map(({ label }) => label.length)))) / slot);
  const at = (place: number): string => place.toFixed(1);

  const grid = Array.from({ length: ticks + 1 }, (_, tick) => {
    const y = at(yOf(tick * step));
    const label = unit === 'percent' ? `${tick * step}%` : `${(tick * step) / MINUTE} min`;
    return markup`<path class="grid" d="M${PLOT.left} ${y}H${PLOT.right}"/><text x="${PLOT.left - 4}" y="${y}" dy="3" text-anchor="end">${label}</text>`;
  });
  const marks = bars.map(({ label, value, text, isDoubtful }, place) => {
    const middle = PLOT.left + (place + 0.5) * slot;
    const fits = place % every === 0 && middle + (LETTER_WIDTH * label.length) / 2 <= WIDTH;
    return [
      fits
        ? markup`<text x="${at(middle)}" y="${PLOT.bottom + 13}" text-anchor="middle">${label}</text>`
        : '',
      Number.isNaN(value)
        ? ''
        : markup`<rect class="${isDoubtful ? 'hollow' : 'bar'}" x="${at(middle - width / 2)}" y="${at(yOf(value))}" width="${at(width)}" height="${at(Math.max(0.5, PLOT.bottom - yOf(value)))}"><title>${label}: ${text}</title></rect>`,
    ];
  });
  return markup`<figure><figcaption>${title}</figcaption><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">${grid}${marks}</svg></figure>`;
}
