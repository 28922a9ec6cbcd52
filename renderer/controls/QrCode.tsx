import type { ReactElement } from 'react';
import { encode } from 'uqr';

/** Always black on white with a quiet border: banking apps do not read it inverted. */
export function QrCode({ text, label, size }: { text: string; label: string; size: number }): ReactElement {
  const code = encode(text, { ecc: 'M', border: 3 });
  const path = code.data
    .flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')))
    .join('');
  return (
    <svg
      role="img"
      aria-label={label}
      width={size}
      height={size}
      viewBox={`0 0 ${code.size} ${code.size}`}
      shapeRendering="crispEdges"
      style={{ flex: 'none' }}
    >
      <rect width={code.size} height={code.size} fill="#fff" />
      <path d={path} fill="#000" />
    </svg>
  );
}
