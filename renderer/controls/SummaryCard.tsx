import './cards.css';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { useSession } from './session';

interface SummaryCardProps {
  label: string;
  count: number | undefined;
  color?: string;
  isChosen: boolean;
  onClick: () => void;
}

/** A count that filters the list under it. */
export function SummaryCard({ label, count = 0, color, isChosen, onClick }: SummaryCardProps): ReactElement {
  const { books, formats } = useSession();
  const isUpdating = useStore(books.backfill.state, ({ tasks }) => tasks.some(({ part }) => part === 'sums'));
  return (
    <button
      type="button"
      className="plain summary-card"
      aria-pressed={isChosen}
      style={color ? { '--hue': `var(--mantine-color-${color}-5)` } : undefined}
      onClick={onClick}
    >
      <span>{label}</span>
      <b>{isUpdating ? '…' : formats.count(count)}</b>
    </button>
  );
}
