import type { Directory, Ward } from '../addresses/directory';
import { gazetteerOf, type WardName } from './gazetteer';
import { markedPlace } from './markers';
import { type Mention, type Mentions, mentionsIn } from './mentions';
import { type Message, phraseAt, phrases, type Reading, type Span, take } from './message';

export interface Place {
  ward: Reading;
  province: Reading;
  choices: Ward[];
  /** Where the ward, district and province stand in the message, the most local first. */
  spans: Span[];
}

interface Candidate {
  ward: Mention<WardName>;
  spans: Span[];
  score: number;
  /** A marker and one larger place beside the ward, or both larger places. */
  confirmed: boolean;
  hasDistrict: boolean;
  hasProvince: boolean;
}

const ASIDES = phrases('cũ, mới, city, thuộc, ward, district');
const LEAST_SCORE = 3;
const TIE = 0.05;
const MAX_CHOICES = 40;

export function takePlace(message: Message, directory: Directory): Place {
  const mentions = mentionsIn(message, gazetteerOf(directory));
  const candidates = mentions.wards
    .map((ward) => weigh(message, ward, mentions))
    .filter(({ score }) => score >= LEAST_SCORE)
    .toSorted((a, b) => b.score - a.score);
  const marked = markedPlace(message, mentions, directory.wards.length > 0);
  const [best] = candidates;
  // A ward that is written out but not listed outranks a bare name that happens to be listed.
  const listed = best && (best.ward.marked || best.hasDistrict || !marked.ward.value);
  const place = listed ? listedPlace(best, candidates, mentions) : marked;
  for (const { from, to } of place.spans) take(message, { from, to: to + phraseAt(message, to, ASIDES) });
  return { ...place, choices: place.choices.length > MAX_CHOICES ? [] : place.choices };
}

function weigh(message: Message, ward: Mention<WardName>, mentions: Mentions): Candidate {
  const { district: home, becomes } = ward.place;
  const spans: Span[] = [ward];
  const follows = ({ from }: Span): boolean =>
    spans.some(({ to }) => from === to || (from === to + 1 && phraseAt(message, to, ASIDES) > 0));
  const beside = (span: Span): boolean => follows(span) || spans.some(({ from }) => span.to === from);
  const apart = (span: Span): boolean => spans.every(({ from, to }) => span.to <= from || span.from >= to);
  const nearest = <T>(fitting: Mention<T>[]): Mention<T> | undefined => {
    const free = fitting.filter(apart).toSorted((a, b) => b.to - b.from - (a.to - a.from));
    return free.find(follows) ?? free.find(beside) ?? free.find(({ marked }) => marked || ward.marked);
  };
  let score =
    (ward.marked ? 3 : 0) + (ward.misspelt ? -1.5 : 0) + (home ? 0 : 0.5) + 0.3 * (ward.to - ward.from);

  if (ward.exact) score += 0.1;

  const districts = mentions.districts.filter(({ place }) =>
    home ? place === home : becomes.some((each) => place.wards.has(each)),
  );
  // A closing "Hà Tĩnh" is the province rather than its former capital of the same name.
  const isProvince = ({ from, to }: Span): boolean =>
    mentions.provinces.some((each) => each.from === from && each.to === to) &&
    !mentions.provinces.some((each) => each.from === to);
  if (home && districts.some(isProvince)) score += 0.2;
  const district = nearest(districts.filter((each) => !isProvince(each)));
  const hasDistrict = district !== undefined && beside(district);
  if (district) {
    // An address with a district is an old one, so the former ward of that name comes first.
    score += (follows(district) ? 4 : 2) + (home ? 1 : 0);
    spans.push(district);
  }

  const province = nearest(
    mentions.provinces.filter(({ place }) => becomes.some((each) => each.province === place.current)),
  );
  const hasProvince = province !== undefined && beside(province);
  const contradicted =
    !hasProvince && (mentions.provinces.some(follows) || (!district && mentions.districts.some(follows)));
  if (province) {
    const { named, current } = province.place;
    score += follows(province) ? 3 : 1.5;
    if (named !== current && home) score += home.province === named ? 1 : -1;
    spans.push(province);
  }
  if (contradicted) score -= 4;

  const evidence = [ward.marked, hasDistrict, hasProvince].filter(Boolean).length;
  const confirmed = evidence >= 2 && !contradicted && !ward.misspelt;
  return { ward, spans, score, confirmed, hasDistrict, hasProvince };
}

function listedPlace(best: Candidate, candidates: Candidate[], mentions: Mentions): Place {
  const wardsOf = (among: Candidate[]): Ward[] => [
    ...new Set(among.flatMap(({ ward }) => ward.place.becomes)),
  ];
  const wards = wardsOf(candidates.filter(({ score }) => best.score - score < TIE));
  const [first] = wards;
  const picked = wards.length === 1 ? first : undefined;
  const province = first && wards.every((ward) => ward.province === first.province) ? first.province : '';

  const rivals = candidates.filter(({ ward, score, confirmed }) => {
    if (picked && ward.place.becomes.includes(picked)) return false;
    const elsewhere = ward.from >= best.ward.to || ward.to <= best.ward.from;
    return best.score - score <= 1 || (elsewhere && confirmed && ward.marked);
  });
  // A bare "Cầu Giấy" is as likely the former district as the ward that took its name.
  const namesakes = mentions.districts
    .filter(({ from, to }) => !best.hasDistrict && from === best.ward.from && to === best.ward.to)
    .flatMap(({ place }) => [...place.wards].filter((ward) => ward.province === province));
  const choices = [...new Set([...wards, ...(picked ? [...wardsOf(rivals), ...namesakes] : [])])];
  const provinceKnown =
    (best.hasProvince || best.confirmed) && choices.every((ward) => ward.province === province);
  return {
    ward: { value: picked?.name ?? '', unsure: !best.confirmed || choices.length > 1 },
    province: { value: province, unsure: !provinceKnown },
    choices: choices.length > 1 ? choices : [],
    spans: best.spans,
  };
}
