/** Blue stands against orange, which people with any common colour blindness tell apart. */
export const PALETTES = {
  light: {
    page: '#eef1f5',
    surface: '#ffffff',
    raised: '#f6f8fa',
    line: '#d8dee6',
    grid: '#e9edf2',
    faint: '#b3bcc9',
    text: '#1b2430',
    muted: '#5a6676',
    series: ['#1f66d0', '#bf5500', '#4a5565', '#8a4fc7', '#00857f', '#c2407e', '#8f7400', '#2b93c4'],
  },
  dark: {
    page: '#0d1117',
    surface: '#161c25',
    raised: '#1d2530',
    line: '#303a48',
    grid: '#232c38',
    faint: '#5b6778',
    text: '#e4e9f0',
    muted: '#98a4b5',
    series: ['#62a5ff', '#ffa24d', '#b4bfce', '#bf95f5', '#3fc7bd', '#f283b6', '#dcc04f', '#8fd8f7'],
  },
};

export type Theme = keyof typeof PALETTES;
export type Palette = (typeof PALETTES)[Theme];

/** Places in `series` that carry a meaning: long, right or buying; short, wrong or selling; and neither. */
export const [UP, DOWN, NEUTRAL] = [0, 1, 2];

/** The palette as CSS custom properties: `--text`, `--series-0` and so on. */
export function cssVariables(theme: Theme): [name: string, value: string][] {
  const { series, ...rest } = PALETTES[theme];
  const colours = [...Object.entries(rest), ...series.map((colour, index) => [`series-${index}`, colour])];
  return colours.map(([name, colour]) => [`--${name}`, colour]);
}
