import { useEffect, useEffectEvent } from 'react';

/** A scanner types a key every few milliseconds. Nobody keeps this pace over a whole code and its Enter. */
export const LONGEST_GAP = 45;
const SHORTEST_CODE = 3;

function restore(field: Element | null, value: string): void {
  if (!(field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) || field.value === value)
    return;
  // React notices a value only when it is set through the prototype and announced by an event.
  Reflect.set(Object.getPrototypeOf(field) as object, 'value', value, field);
  field.dispatchEvent(new Event('input', { bubbles: true }));
  field.select();
}

/** Detects a keyboard-wedge scanner wherever the focus is, and removes the scanned characters from the focused field. */
export function useScanner(
  onScan: (code: string) => void,
  isListening: (target: Element | null) => boolean,
): void {
  const scanned = useEffectEvent(onScan);
  const listens = useEffectEvent(isListening);
  useEffect(() => {
    let burst = { code: '', at: -Infinity, field: null as Element | null, value: '' };
    const onKey = (event: KeyboardEvent): void => {
      if (event.key === 'Shift') return;
      const { code, field, value } = burst;
      const continues = event.timeStamp - burst.at <= LONGEST_GAP;
      const isCharacter =
        /^[ -~]$/.test(event.key) && !event.repeat && !event.ctrlKey && !event.altKey && !event.metaKey;
      if (isCharacter) {
        const target = document.activeElement;
        const start = {
          code: '',
          field: target,
          value: target && 'value' in target ? String(target.value) : '',
        };
        burst = {
          ...(continues ? burst : start),
          code: (continues ? code : '') + event.key,
          at: event.timeStamp,
        };
        return;
      }
      burst = { ...burst, at: -Infinity };
      if (event.key !== 'Enter' || !continues || code.length < SHORTEST_CODE || !listens(field)) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      restore(field, value);
      scanned(code);
    };
    window.addEventListener('keydown', onKey, true);
    return () => window.removeEventListener('keydown', onKey, true);
  }, []);
}
