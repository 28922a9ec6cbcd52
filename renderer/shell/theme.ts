import { type CSSVariablesResolver, Paper, createTheme } from '@mantine/core';

export const theme = createTheme({
  fontFamily: "'Inter Variable', system-ui, 'Tillbook Thai', 'Tillbook CJK', sans-serif",
  primaryColor: 'jade',
  primaryShade: { light: 7, dark: 7 },
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  colors: {
    jade: [
      '#e9f7f3',
      '#d2eee6',
      '#a6ddce',
      '#76cab4',
      '#4db79b',
      '#2aa385',
      '#158d71',
      '#0d7861',
      '#0b6351',
      '#094f41',
    ],
    dark: [
      '#e4e7e6',
      '#c3c8c7',
      '#a3aaa8',
      '#717977',
      '#3f4544',
      '#333837',
      '#292d2d',
      '#212425',
      '#1b1d1f',
      '#141617',
    ],
  },
  headings: { fontWeight: '650', sizes: { h1: { fontSize: '1.4rem' }, h2: { fontSize: '1rem' } } },
  components: {
    Paper: Paper.extend({ defaultProps: { radius: 'md' } }),
  },
});

/** Mantine's dimmed text is too pale to read on a cheap screen. */
export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-dimmed': '#5d6764',
    '--mantine-color-placeholder': '#6f7876',
    '--mantine-color-error': '#c22b2b',
    '--mantine-color-yellow-light-color': '#6b4e00',
    '--mantine-color-orange-light-color': '#9a3c00',
    '--mantine-color-cyan-light-color': '#095c6b',
    '--canvas': '#f3f5f4',
    '--line': '#e0e5e3',
  },
  dark: {
    '--mantine-color-placeholder': '#949c9a',
    '--mantine-color-error': '#ff8f8f',
    '--canvas': '#1b1d1f',
    '--line': '#363b3a',
  },
});
