import type { ReactElement, ReactNode } from 'react';

/** A state as a word and a colour. A plain element, since lists show dozens and Mantine's is slow to render. */
export function Badge({ color = 'jade', children }: { color?: string; children: ReactNode }): ReactElement {
  const hue = `--mantine-color-${color}-light`;
  return (
    <span className="badge" style={{ background: `var(${hue})`, color: `var(${hue}-color)` }}>
      {children}
    </span>
  );
}
