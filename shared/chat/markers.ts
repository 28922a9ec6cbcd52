import type { Mention, Mentions } from './mentions';
import {
  isNumber,
  type Message,
  phraseAt,
  phraseBefore,
  type Phrases,
  runsOn,
  type Span,
  textOf,
} from './message';
import type { Place } from './place';
import { CITY_MARKERS, DISTRICT_MARKERS, PROVINCE_MARKERS, TITLES, WARD_MARKERS } from './vocabulary';

interface Part extends Span {
  text: string;
  /** Nothing showed where the name ends. */
  open: boolean;
}

const LONGEST_NAME = 4;
const IN_FULL = new Map(
  Object.entries({
    Phường: ['p', 'f', 'ph', 'phuong', 'ward'],
    Xã: ['x', 'xa'],
    'Thị trấn': ['tt', 'thi tran'],
    'Đặc khu': ['dac khu'],
    Quận: ['q', 'quan', 'district', 'dist'],
    Huyện: ['h', 'huyen'],
    'Thị xã': ['tx', 'thi xa'],
    'Thành phố': ['tp', 't p', 'thanh pho'],
  }).flatMap(([full, markers]) => markers.map((marker) => [marker, full] as const)),
);

/** Reads a place whose ward is in no directory, by its markers and the built-in provinces. */
export function markedPlace(message: Message, mentions: Mentions, hasDirectory: boolean): Place {
  const rank = (mention: Mention<unknown>): number =>
    (mention.marked ? 2 : 0) +
    (runsOn(message, mention.to) ? 0 : 1) +
    (mentions.districts.some(({ to }) => to === mention.from) ? 3 : 0);
  const province = mentions.provinces
    .filter(({ misspelt }) => !misspelt)
    .toSorted((a, b) => rank(a) - rank(b) || a.to - b.to || b.from - a.from)
    .at(-1);
  const limit = province?.from ?? -1;
  const ward = partsOf(message, [WARD_MARKERS], limit).findLast(
    ({ from }) => !province || from < province.to,
  );
  const written = partsOf(message, [DISTRICT_MARKERS, CITY_MARKERS], limit).find(({ from, to }) =>
    ward ? from === ward.to : to === limit,
  );

  const districts = mentions.districts.filter(({ place, marked, from, to }) => {
    if (!province) return marked || from === ward?.to;
    return to === limit && [...place.wards].some((each) => each.province === province.place.current);
  });
  const choices = [...new Set(districts.flatMap(({ place }) => [...place.wards]))];
  const provinces = new Set(choices.map((each) => each.province));
  const [implied = ''] = provinces.size === 1 ? provinces : [];
  const district = written ?? districts[0];
  const districtText = written?.text ?? (district ? textOf(message, district) : '');
  const spans = [ward, ward && district, province].filter((span) => span !== undefined);
  const standsAlone = province && !province.marked && !ward && !district;
  return {
    ward: {
      // Without the old-to-new table, only its district tells one "Phường 5" from another.
      value: ward ? [ward.text, districtText].filter(Boolean).join(', ') : '',
      unsure: !ward || ward.open || hasDirectory || ward.to !== limit,
    },
    province: { value: province?.place.current ?? implied, unsure: !province || Boolean(standsAlone) },
    choices,
    // With no ward, the district stays in the street line, where the carrier can still read it.
    spans: spans.length === 0 && district ? [{ from: district.to, to: district.to }] : spans,
  };
}

function partsOf(message: Message, markers: Phrases[], limit: number): Part[] {
  const parts: Part[] = [];
  for (let from = 0; from < message.tokens.length; from++) {
    const start = from + Math.max(...markers.map((known) => phraseAt(message, from, known)));
    if (start === from || from === limit || isMistaken(message, from, start)) continue;
    const marker = message.tokens.slice(from, start).map(({ key }) => key);
    const ends = (at: number): boolean =>
      !runsOn(message, at) ||
      at === limit ||
      [DISTRICT_MARKERS, CITY_MARKERS, PROVINCE_MARKERS].some((known) => phraseAt(message, at, known) > 0);
    let to = start + 1;
    const numbered = isNumber(message, start);
    while (!numbered && to < start + LONGEST_NAME && !ends(to)) to++;
    const text = `${IN_FULL.get(marker.join(' ')) ?? ''} ${textOf(message, { from: start, to })}`.trim();
    parts.push({ from, to, text, open: !numbered && to - start === LONGEST_NAME });
  }
  return parts;
}

/** "x2", "P.1203" (a flat), "thị xã" and "chị Phuong" only look like wards. */
function isMistaken(message: Message, from: number, start: number): boolean {
  const name = message.tokens[start];
  if (!name || message.taken[start] || /[,\n]/.test(name.gap)) return true;
  if (isNumber(message, start) && (name.key.length > 2 || message.tokens[from]?.key === 'x')) return true;
  const titled = runsOn(message, from) && phraseBefore(message, from, TITLES) > 0;
  return titled || phraseBefore(message, start, DISTRICT_MARKERS) > start - from;
}
