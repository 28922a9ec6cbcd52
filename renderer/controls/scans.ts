import { type Stroke, isScanKey, readScan } from '@shared/scanning/keys';

/** The most milliseconds between a scanner's keys. No person types a whole code and its Enter this fast. */
export const LONGEST_GAP = 45;
const SHORTEST_CODE = 3;

/** The `keyCode` that browsers report for a key that an input method (IME) has intercepted. */
const TAKEN = 229;

type TextBox = HTMLInputElement | HTMLTextAreaElement;

interface Burst {
  strokes: Stroke[];
  at: number;
  field: Element | null;
  /** The field's text before the burst: left of the selection, in it and right of it. */
  parts: [string, string, string];
}

export interface ScanTaker {
  listens(field: Element | null): boolean;
  take(code: string): void;
}

/** Screens that take a scan wherever the focus is. */
export const scanTakers = new Set<ScanTaker>();

function isTextBox(field: Element | null): field is TextBox {
  return field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement;
}

function startBurst(): Burst {
  const field = document.activeElement;
  if (!isTextBox(field)) return { strokes: [], at: 0, field, parts: ['', '', ''] };
  const { value } = field;
  const [start, end] = [field.selectionStart ?? value.length, field.selectionEnd ?? value.length];
  return {
    strokes: [],
    at: 0,
    field,
    parts: [value.slice(0, start), value.slice(start, end), value.slice(end)],
  };
}

function setText(field: TextBox, value: string, isComposing: boolean): void {
  if (isComposing) {
    // Leaving the field makes the input method finish, so that it adds nothing afterwards.
    field.blur();
    field.focus();
  }
  if (field.value === value) return;
  // React notices a value only when it is set through the prototype and announced by an event.
  Reflect.set(Object.getPrototypeOf(field) as object, 'value', value, field);
  field.dispatchEvent(new Event('input', { bubbles: true }));
}

function swallow(event: KeyboardEvent): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

function strokeOf({ type, key, code, shiftKey, isComposing, keyCode }: KeyboardEvent): Stroke {
  return { isDown: type === 'keydown', key, code, shiftKey, isTaken: isComposing || keyCode === TAKEN };
}

/** Sends a scan to a listening screen, or else corrects its garbled text in the field. Returns false if it did neither. */
function deliver({ strokes, field, parts }: Burst, enter: KeyboardEvent): boolean {
  const scan = readScan(strokes);
  if (!scan || scan.code.length < SHORTEST_CODE) return false;
  const { isTaken } = strokeOf(enter);
  const taker = [...scanTakers].find((candidate) => candidate.listens(field));
  if (taker) {
    swallow(enter);
    if (isTextBox(field) && field.value !== parts.join('')) {
      setText(field, parts.join(''), isTaken);
      field.select();
    }
    taker.take(scan.code);
    return true;
  }
  if (!scan.isGarbled || !isTextBox(field)) return false;
  setText(field, parts[0] + scan.code + parts[2], isTaken);
  if (isTaken) {
    swallow(enter);
    field.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true, cancelable: true }));
  }
  return true;
}

/** Detects a keyboard-wedge scanner on every screen. It must listen before anything that hides an input method's keys. */
export function watchScans(): void {
  let burst: Burst | null = null;
  let takenEnterAt = -Infinity;
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, code, timeStamp } = event;
    const stroke = strokeOf(event);
    const earlier = burst && timeStamp - burst.at <= LONGEST_GAP ? burst : null;
    if (key === 'Shift' || code?.startsWith('Shift'))
      return void earlier?.strokes.push({ ...stroke, key: 'Shift' });
    burst = null;
    if (key === 'Enter' || code?.endsWith('Enter')) {
      // An input method that intercepted the Enter may send it a second time.
      if (!earlier && event.isTrusted && Math.abs(timeStamp - takenEnterAt) <= LONGEST_GAP) swallow(event);
      else if (earlier && deliver(earlier, event) && stroke.isTaken) takenEnterAt = timeStamp;
    } else if (
      key &&
      isScanKey(stroke) &&
      !(event.ctrlKey || event.altKey || event.metaKey || (event.repeat && key !== 'Backspace'))
    ) {
      burst = earlier ?? startBurst();
      burst.strokes.push(stroke);
      burst.at = timeStamp;
    }
  };
  window.addEventListener('keydown', onKeyDown, true);
  const onKeyUp = (event: KeyboardEvent): void => {
    if (burst && event.timeStamp - burst.at <= LONGEST_GAP) burst.strokes.push(strokeOf(event));
  };
  window.addEventListener('keyup', onKeyUp, true);
}
