import { useCallback, useEffect, useEffectEvent, useState } from 'react';
import { useSession } from '../../controls/session';
import { type Draft, type Sheet, keepingWork, readSheet } from './draft';

/** Milliseconds after the last key before a long text is read again. */
const PAUSE = 250;
const LONG = 1500;

interface Reading {
  sheet: Sheet | undefined;
  error: unknown;
  /** The text has changed since it was read. */
  isStale: boolean;
  /** A change that returns null removes the draft. */
  change(this: void, id: string, change: (draft: Draft) => Draft | null): void;
  readAgain(this: void): void;
}

/** Parses pasted text into drafts, and parses it again as the text is edited. */
export function useSheet(text: string): Reading {
  const session = useSession();
  const [read, setRead] = useState<{ text: string; sheet?: Sheet; error?: unknown }>({ text: '' });
  const [round, setRound] = useState(0);
  const parse = useEffectEvent(() => readSheet(session, text));
  const delay = useEffectEvent(() => (read.sheet && text.length > LONG ? PAUSE : 0));
  useEffect(() => {
    if (!text.trim()) return undefined;
    let isCurrent = true;
    const timer = setTimeout(() => {
      parse().then(
        (fresh) => isCurrent && setRead(({ sheet }) => ({ text, sheet: keepingWork(fresh, sheet) })),
        (error: unknown) => isCurrent && setRead(({ sheet }) => ({ text, sheet, error })),
      );
    }, delay());
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [text, round]);

  const change: Reading['change'] = useCallback((id, to) => {
    const changed = (sheet: Sheet): Sheet => ({
      ...sheet,
      drafts: sheet.drafts.flatMap((draft) => (draft.id === id ? (to(draft) ?? []) : draft)),
    });
    setRead((current) => ({ ...current, sheet: current.sheet && changed(current.sheet) }));
  }, []);
  const isBlank = !text.trim();
  return {
    sheet: isBlank || read.error ? undefined : read.sheet,
    error: isBlank ? undefined : read.error,
    isStale: !isBlank && read.text !== text,
    change,
    readAgain: () => setRound((count) => count + 1),
  };
}
