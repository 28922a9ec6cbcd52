import { type KeyboardEvent, useCallback, useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { LONGEST_GAP } from '../../controls/scans';
import { splitQuantity } from './adding';

/** Milliseconds before a typed digit is searched for, in case it is the start of a scanned barcode. */
const DIGIT_PAUSE = 20;
const DIGITS = /^\d+$/;

interface Typing {
  /** What the box shows. */
  typed: string;
  searched: string;
  type(this: void, text: string): void;
  /** Returns the text typed before this key, or null if the key was buffered as part of a possible scan. */
  onKey(this: void, event: KeyboardEvent<HTMLInputElement>): string | null;
}

/** The search box's text. A scanner's digits are buffered until they stop, because rendering each would delay its Enter. */
export function useTyping(): Typing {
  const [typed, setTyped] = useState('');
  const burst = useRef<{ held: string; at: number; timer?: number }>({ held: '', at: -Infinity });
  const type = useCallback((text: string): void => {
    clearTimeout(burst.current.timer);
    burst.current.held = '';
    setTyped(text);
  }, []);

  const { query } = splitQuantity(typed);
  const [searched, setSearched] = useState(query);
  if (searched !== query && !DIGITS.test(query)) setSearched(query);
  useEffect(() => {
    const timer = setTimeout(() => burst.current.held === '' && setSearched(query), DIGIT_PAUSE);
    return () => clearTimeout(timer);
  }, [query]);

  const onKey: Typing['onKey'] = (event) => {
    const { key, timeStamp, currentTarget, ctrlKey, altKey, metaKey, repeat } = event;
    const { held, at, timer } = burst.current;
    const goesOn =
      timeStamp - at <= LONGEST_GAP &&
      query !== '' &&
      DIGITS.test(query + key) &&
      !(ctrlKey || altKey || metaKey || repeat) &&
      currentTarget.selectionStart === typed.length;
    burst.current.at = timeStamp;
    if (!goesOn) {
      if (held !== '') type(typed + held);
      return typed + held;
    }
    event.preventDefault();
    clearTimeout(timer);
    burst.current.held += key;
    // Render synchronously, or the next key could be added to stale text.
    burst.current.timer = window.setTimeout(() => flushSync(() => type(typed + held + key)), LONGEST_GAP);
    return null;
  };
  return { typed, searched, type, onKey };
}
