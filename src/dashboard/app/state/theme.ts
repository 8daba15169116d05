import { cssVariables, PALETTES, type Palette, type Theme } from '../../../report/figures/palette.js';
import { Store, useStore } from './store.js';

export const theme = new Store<Theme>();

/** The system's choice holds until the user makes one. */
export function followTheme(): void {
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  const { style } = document.documentElement;
  theme.subscribe(() => {
    style.colorScheme = theme.value;
    for (const [name, colour] of cssVariables(theme.value)) style.setProperty(name, colour);
  });
  const follow = () => theme.set(prefersDark.matches ? 'dark' : 'light');
  prefersDark.addEventListener('change', follow);
  follow();
}

export function usePalette(): Palette {
  return PALETTES[useStore(theme)];
}
