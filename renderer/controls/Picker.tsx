import { type KeyboardEvent, type ReactElement, type ReactNode, useState } from 'react';
import './picker.css';

export interface Highlight {
  index: number;
  set(this: void, index: number): void;
  /** Moves on an arrow key, and calls `onEnter` on Enter. */
  onKey(this: void, event: KeyboardEvent, onEnter?: () => void): void;
}

/** The row that Enter would choose. It goes back to the first when `resetOn` changes. */
export function useHighlight(count: number, resetOn: unknown): Highlight {
  const [state, setState] = useState({ index: 0, resetOn });
  const index = state.resetOn === resetOn ? Math.min(state.index, Math.max(0, count - 1)) : 0;
  const set = (next: number): void => setState({ index: next, resetOn });
  return {
    index,
    set,
    onKey: (event, onEnter) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step) {
        event.preventDefault();
        set(Math.max(0, Math.min(count - 1, index + step)));
      } else if (event.key === 'Enter' && onEnter) {
        event.preventDefault();
        onEnter();
      }
    },
  };
}

export function keepInView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

interface PickerProps<Row> {
  rows: readonly Row[];
  keyOf: (row: Row) => string;
  onPick: (row: Row) => void;
  /** Pass this when a search box above the list keeps the focus and moves the highlight. */
  highlight?: Highlight;
  isStale?: boolean;
  children: (row: Row) => ReactNode;
}

export function Picker<Row>({
  rows,
  keyOf,
  onPick,
  highlight,
  isStale,
  children,
}: PickerProps<Row>): ReactElement {
  const moveFocus = (event: KeyboardEvent<HTMLElement>): void => {
    const { nextElementSibling, previousElementSibling } = event.currentTarget;
    const next = { ArrowDown: nextElementSibling, ArrowUp: previousElementSibling }[event.key];
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    next.focus();
  };
  return (
    <div className="picker" aria-busy={isStale}>
      {rows.map((row, index) => (
        <button
          type="button"
          key={keyOf(row)}
          ref={index === highlight?.index ? keepInView : undefined}
          className="plain picker-row"
          data-highlighted={index === highlight?.index || undefined}
          data-autofocus={(!highlight && index === 0) || undefined}
          tabIndex={highlight && index !== highlight.index ? -1 : undefined}
          onKeyDown={moveFocus}
          onClick={() => onPick(row)}
        >
          {children(row)}
        </button>
      ))}
    </div>
  );
}
