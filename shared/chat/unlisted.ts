import { MARKERS } from './markers';
import { isFree, isNumber, type Message, phraseAt, phraseBefore, runsOn, type Span, textOf } from './message';
import { DISTRICT_MARKERS, TITLES, WARD_MARKERS } from './vocabulary';

const LONGEST_NAME = 4;

/** Finds a ward that is not in the directory, by its marker and its position just before a larger place. */
export function unlistedWard(message: Message, to: number): (Span & { name: string }) | null {
  for (let start = to - 1; start >= to - LONGEST_NAME && isFree(message, start); start--) {
    const from = start - phraseBefore(message, start, WARD_MARKERS);
    if (from < start && !isMistaken(message, from, start)) {
      const key = message.tokens.slice(from, start).map((token) => token.key);
      const kind = MARKERS.ward.find((marker) => marker.key === key.join(''))?.kind ?? '';
      const name = `${kind.charAt(0).toUpperCase()}${kind.slice(1)} ${textOf(message, { from: start, to })}`;
      return { from, to, name };
    }
    if (!runsOn(message, start)) break;
  }
  return null;
}

/** "x2", "P.1203" (a flat), "thị xã", "xa lộ" and "chị Phuong" only look like wards. */
function isMistaken(message: Message, from: number, start: number): boolean {
  const name = message.tokens[start];
  if (!name || /[,\n]/.test(name.gap) || (message.tokens[from]?.key === 'xa' && name.key === 'lo'))
    return true;
  if (isNumber(message, start) && (name.key.length > 2 || message.tokens[from]?.key === 'x')) return true;
  const isTitled = runsOn(message, from) && phraseBefore(message, from, TITLES) > 0;
  return isTitled || phraseAt(message, from - 1, DISTRICT_MARKERS) > 1;
}
