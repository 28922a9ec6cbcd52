/** A key going down or up, as the browser reports it. */
export interface Stroke {
  isDown: boolean;
  key: string;
  /** The physical key. It is empty for a character sent by a program. */
  code: string;
  shiftKey: boolean;
  /** Whether the system's input method intercepted the key, and will decide what it types. */
  isTaken: boolean;
}

export interface Scan {
  code: string;
  /** Whether an input method changed the text that appeared in the field. */
  isGarbled: boolean;
}

/** The character for each physical key, without Shift and with it. Scanners use the US keyboard layout. */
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
 * Rebuilds a scan from key presses. Input methods such as UniKey swallow the key that adds an accent, and send
 * Backspaces and accented letters instead, so that key is inferred from the accent. Null means that it is not a scan.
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
      // A Backspace past the start of the burst edits what a person typed, so this is not a scan.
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

/** Rebuilds a scan from key releases, which swallowed keys still send. This handles VNI and accents undone by a repeat. */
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

/** Reads a scan from a burst of keys, undoing any changes made by a Vietnamese input method. */
export function readScan(strokes: readonly Stroke[]): Scan | null {
  const pressed = fromPresses(strokes);
  if (!pressed) return null;
  const { code, isGarbled, isRewritten, shown } = pressed;
  if (!isRewritten) return { code, isGarbled };
  const released = fromReleases(strokes);
  return { code: released.length >= shown ? released : code, isGarbled: true };
}
