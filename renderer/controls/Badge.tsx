import type { ReactElement, ReactNode } from 'react';

/** A status as a word and a colour. It uses a plain element, because lists show dozens and Mantine's Badge renders slowly. */
export function Badge({ color = 'jade', children }: { color?: string; children: ReactNode }): ReactElement {
  const hue = `--mantine-color-${color}-light`;
  return (
    <span className="badge" style={{ background: `var(${hue})`, color: `var(${hue}-color)` }}>
      {children}
    </span>
  );
}
