import 'react';

declare module 'react' {
  interface CSSProperties {
    /** The colour of a tile's or a card's edge. */
    '--hue'?: string;
  }
}
