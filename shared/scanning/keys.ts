/** A key going down or up, as the browser reports it. */
export interface Stroke {
  isDown: boolean;
  key: string;
  /** The key's place on the keyboard. It is empty for a character that a program has sent. */
  code: string;
  shiftKey: boolean;
  /** Whether the system's input method took the key, and will decide what it types. */
  isTaken: boolean;
}

export interface Scan {
  code: string;
  /** Whether an input method has made something else of it in the field. */
  isGarbled: boolean;
}

/** What a scanner means by each key, without Shift and with it. Scanners type on an American keyboard. */
const PLACES = new Map<string, string>([
  ...Array.from(
    'abcdefghijklmnopqrstuvwxyz',
    (letter) => [`Key${letter.toUpperCase()}`, letter + letter.toUpperCase()] as const,
  ),
  ...Array.from(')!@#$%^&*(', (sign, digit) => [`Digit${digit}`, `${digit}${sign}`] as const),
  ...Array.from('0123456789', (digit) => [`Numpad${digit}`, digit + digit] as const),
  ...Object.entries({
    Minus: '-_',
    Equal: '=+',
    BracketLeft: '[{',
    BracketRight: ']}',
    Backslash: '\\|',
    Semicolon: ';:',
    Quote: `'"`,
    Backquote: '`~',
    Comma: ',<',
    Period: '.>',
    Slash: '/?',
    Space: '  ',
  }),
]);

/** Windows' Vietnamese keyboard has letters and accents where the digits and these signs are. */
const VIETNAMESE_PLACES = /^(Digit\d|Bracket(Left|Right)|Equal)$/;

/** The Telex key for each accent. A circumflex is typed by repeating its vowel. */
const TELEX: Readonly<Record<string, string>> = {
  '\u0301': 's',
  '\u0300': 'f',
  '\u0309': 'r',
  '\u0303': 'x',
  '\u0323': 'j',
  '\u0306': 'w',
  '\u031b': 'w',
};

const isAscii = (key: string): boolean => /^[ -~]$/.test(key);

function atPlace(code: string, isShifted: boolean): string | undefined {
  return PLACES.get(code)?.[Number(isShifted)];
}

/** Whether a key can be part of a scan: a character, or a Backspace that an input method sends to add an accent. */
export function isScanKey({ key, code, isTaken }: Stroke): boolean {
  return key.length === 1 || key === 'Backspace' || ((isTaken || key === 'Dead') && PLACES.has(code));
}

/** The Telex keys that give a text its accents. */
function accentKeys(text: readonly string[]): string[] {
  return text.flatMap((character) => {
    const [base = '', ...marks] = character.normalize('NFD');
    const keys = /đ/i.test(base) ? ['d'] : marks.map((mark) => TELEX[mark] ?? base.toLowerCase());
    return base === base.toLowerCase() ? keys : keys.map((key) => key.toUpperCase());
  });
}

/**
 * Follows the keys that go down. UniKey and its like swallow the key that adds an accent, and send Backspaces and the
 * accented letters in its place, so that key is worked out from the accent. Null means that it is not a scan.
 */
function fromPresses(strokes: readonly Stroke[]): (Scan & { shown: number; isRewritten: boolean }) | null {
  const scan = { code: '', isGarbled: false, isRewritten: false };
  const shown: string[] = [];
  let before: string[] | null = null;
  for (const { key, code, shiftKey, isTaken } of strokes.filter(
    ({ isDown, key: name }) => isDown && name !== 'Shift',
  )) {
    if (key === 'Backspace') {
      before ??= [...shown];
      // It reaches back into what a person typed.
      if (shown.pop() === undefined) return null;
      scan.isRewritten = true;
    } else if (before) {
      if (shown.push(key) < before.length) continue;
      const had = accentKeys(before);
      scan.code += accentKeys(shown).find((accent) => !had.includes(accent)) ?? '';
      before = null;
    } else if (isAscii(key) && !(isTaken && PLACES.has(code))) {
      scan.code += key;
      shown.push(key);
    } else {
      const isPlaced = isTaken || VIETNAMESE_PLACES.test(code);
      const meant = isPlaced ? atPlace(code, shiftKey) : { ư: 'w', Ư: 'W', ơ: '[', Ơ: '{' }[key];
      if (!meant) return null;
      scan.code += meant;
      scan.isGarbled = true;
      scan.isRewritten ||= !isPlaced;
      shown.push(key);
    }
  }
  return before ? null : { ...scan, shown: shown.length };
}

/** A swallowed key still comes up, so the releases tell what was pressed, in VNI too and when a repeat undid an accent. */
function fromReleases(strokes: readonly Stroke[]): string {
  let [text, isShifted] = ['', false];
  const pressed = new Set<string>();
  for (const [index, { isDown, key, code, shiftKey }] of strokes.entries()) {
    isShifted ||= shiftKey;
    if (isDown) pressed.add(code);
    // A release straight after the first press may be of a key from before the scan.
    const isLeftOver = index === 1 && !pressed.has(code);
    if (isDown || isLeftOver || !PLACES.get(code)?.includes(key)) continue;
    text += atPlace(code, isShifted);
    isShifted = false;
  }
  return text;
}

/** Reads what a scanner typed from a burst of keys, whatever a Vietnamese input method made of them. */
export function readScan(strokes: readonly Stroke[]): Scan | null {
  const pressed = fromPresses(strokes);
  if (!pressed) return null;
  const { code, isGarbled, isRewritten, shown } = pressed;
  if (!isRewritten) return { code, isGarbled };
  const released = fromReleases(strokes);
  return { code: released.length >= shown ? released : code, isGarbled: true };
}
