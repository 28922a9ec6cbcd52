import { expect, test } from 'vitest';
import { readScan } from './keys';

const placeOf = (key) => (/\d/.test(key) ? `Digit${key}` : key === '-' ? 'Minus' : `Key${key.toUpperCase()}`);
const stroke = (key, isDown, more = {}) => ({
  isDown,
  key,
  code: placeOf(key),
  shiftKey: /[A-Z]/.test(key),
  isTaken: false,
  ...more,
});
const sent = (key) =>
  [true, false].map((isDown) =>
    stroke(key === '<' ? 'Backspace' : key, isDown, { code: '', shiftKey: false }),
  );

/** Keys as UniKey passes them on. In `S(<Á)` it swallows the S, and sends a Backspace and Á instead. */
function throughUniKey(script, showsReleases) {
  return [...script.matchAll(/(.)(?:\((.*?)\))?/g)].flatMap(([, key, instead]) => [
    ...(instead ? Array.from(instead).flatMap(sent) : [stroke(key, true)]),
    ...(showsReleases ? [stroke(key, false)] : []),
  ]);
}

test.each([
  ['AS(<Á)-01', 'AS-01'],
  ['DD(<Đ)12', 'DD12'],
  ['aoo(<ô)7', 'aoo7'],
  ['W(Ư)55', 'W55'],
  ['TUONW(<<<ƯƠN)J(<<ỢN)9', 'TUONWJ9'],
  ['HOAS(<<ÓA)N(<<OÁN)1', 'HOASN1'],
  ['AS(<Á)S(<AS)1', 'ASS1'],
])('Telex: %s is read as %s', (script, code) => {
  for (const showsReleases of [true, false])
    expect(readScan(throughUniKey(script, showsReleases))).toEqual({ code, isGarbled: true });
});

test.each([
  ['SA1(<Á)23', 'SA123'],
  ['D9(<Đ)0', 'D90'],
  ['TES(<É)TK(<<ESTK)', 'TESTK'],
  ['AS(<Á)Z(<A)', 'ASZ'],
])('VNI, and a word that is put back: %s is read as %s', (script, code) =>
  expect(readScan(throughUniKey(script, true))?.code).toBe(code),
);

test('keys that the system’s input method or Vietnamese keyboard took are read by their place', () => {
  const taken = Array.from('As-12', (key) => stroke(key, true, { key: 'Process', isTaken: true }));
  expect(readScan(taken)).toEqual({ code: 'As-12', isGarbled: true });
  const digits = Object.entries({ 1: 'ă', 2: 'â', 8: '\u0301' }).map(([digit, key]) =>
    stroke(digit, true, { key }),
  );
  expect(readScan(digits)).toEqual({ code: '128', isGarbled: true });
});

test('plain keys keep their own layout, and a person’s word that UniKey retypes is no scan', () => {
  const french = Array.from('aqz', (key) => stroke(key, true, { code: 'KeyW' }));
  expect(readScan(french)).toEqual({ code: 'aqz', isGarbled: false });
  expect(readScan(Array.from('<<<test').flatMap(sent))).toBeNull();
});
