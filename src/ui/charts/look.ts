/** The page's theme, in the form that a canvas needs. */
import type { Theme } from '../state/theme';

export interface ChartLook {
  /** After Okabe and Ito, so distinct to colour-blind eyes: blue, orange, green, pink, sky, red, grey. */
  palette: string[];
  text: string;
  muted: string;
  line: string;
  lineStrong: string;
  surface: string;
  font: string;
}

const PALETTES: Record<Theme, string[]> = {
  light: ['#1660c4', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#b8380f', '#7d8696'],
  dark: ['#5c9dff', '#f0c04a', '#2fc79b', '#e096c0', '#a5d6f7', '#ee7048', '#8a94a6'],
};

export function readLook(theme: Theme): ChartLook {
  const style = getComputedStyle(document.body);
  const colour = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  return {
    palette: PALETTES[theme],
    text: colour('text'),
    muted: colour('muted'),
    line: colour('line'),
    lineStrong: colour('line-strong'),
    surface: colour('surface'),
    font: style.fontFamily,
  };
}

export function echartsTheme({ palette, text, muted, line, lineStrong, font }: ChartLook): object {
  const axis = {
    axisLine: { lineStyle: { color: lineStrong } },
    axisTick: { lineStyle: { color: lineStrong } },
    axisLabel: { color: muted, fontSize: 11, hideOverlap: true },
    nameTextStyle: { color: muted },
    splitLine: { lineStyle: { color: line } },
  };
  return {
    color: palette,
    textStyle: { color: text, fontFamily: font },
    legend: { textStyle: { color: text }, inactiveColor: lineStrong, pageTextStyle: { color: muted } },
    categoryAxis: axis,
    valueAxis: axis,
  };
}
