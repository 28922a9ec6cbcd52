import { compact, fold, wordsOf } from '../search/search';
import { readMessage } from './message';
import { phonesIn } from './phone';
import type { Reader } from './draft';
import { type Said, SHOP, type Turn } from './turns';

export interface Speaker {
  /** Empty when the paste names nobody. */
  name: string;
  said: Said[];
}

/** What only a shop says, in folded words. */
const SHOP_SAYS = [
  /\bhotline\b|\bben (em|e|shop)\b|\bquy khach\b|\bcam on (chi|anh|ban|c|minh) da\b/,
  /\bcho (em|e|shop|minh) xin (lai )?(ten|so|sdt|dia chi|dc|thong tin|can nang|chieu cao)\b/,
  /\b(em|e|shop|minh) (xin |da )?(xac nhan|len don)\b/,
  /^(da )?(vang )?(em|e|shop) (xin )?chot\b.*\b(cho|cua) (chi|c|anh|minh|ban)\b/,
  /^(da )?(vang )?shop (xin |da |se )?(chot|gui|nhan)\b(?! (cho|giup|ve)\b)/,
  /\b(don|tong) (hang )?cua (chi|c|anh|ban)\b/,
];
/** What a shop says more often than a buyer does. */
const SHOP_MAY_SAY = /^da\b|\b(em|e) chot\b|\btong\b|\bstk\b|\bship \d|\b(chi|anh) (nhe|a)$|\bcon (hang|a)\b/;
const SHOP_NAMES =
  /^(ban|you|toi|me|admin|page)$|\b(shop|store|boutique|tiem|cua hang|closet|fashion|official)\b/;

function soundsLikeShop({ text }: Said): boolean {
  const words = wordsOf(text).join(' ');
  return (
    !/\bshop (oi|nhe|nha|a)\b|\b(nhe|nha) shop\b/.test(words) &&
    SHOP_SAYS.some((pattern) => pattern.test(words))
  );
}

function hasPhone({ said }: Speaker, { country, ownNumbers }: Reader): boolean {
  return said.some(({ text }) => phonesIn(readMessage(text), country, ownNumbers).length > 0);
}

/** In a thread between two, a recipient's name on its own line is a message and not a third sender. */
function withoutFalseHeadings(
  turns: readonly Turn[],
  isShop: (name: string) => boolean,
  reader: Reader,
): Turn[] {
  const others = turns.filter(({ sender }) => !isShop(sender));
  const [buyer, second, third] = new Set(others.map(({ sender }) => sender));
  const [only, again] = others.filter(({ sender }) => sender === second);
  const own = others.filter(({ sender }) => sender === buyer);
  if (buyer === undefined || third !== undefined || !only?.isGuessed || again) return [...turns];
  const isThread = own.length > 1 || others.length < turns.length;
  if (!isThread || hasPhone({ name: buyer, said: own.flatMap(({ said }) => said) }, reader))
    return [...turns];
  const name = { text: only.sender, at: only.said[0]?.at ?? 0, startsBlock: false };
  return turns.map((turn) => (turn === only ? { ...turn, sender: buyer, said: [name, ...turn.said] } : turn));
}

/** Groups the messages by sender, and separates the shop's from the buyers'. */
export function speakersOf(
  turns: readonly Turn[],
  shopName: string,
  reader: Reader,
): { buyers: Speaker[]; shop: Said[] } {
  const isNamedShop = (name: string): boolean =>
    name === SHOP || (name !== '' && compact(name) === compact(shopName));
  const byName = new Map<string, Speaker>();
  for (const { sender, said } of withoutFalseHeadings(turns, isNamedShop, reader)) {
    const speaker = byName.get(sender.toLowerCase()) ?? {
      name: /^kh[aá]ch$/i.test(sender) ? '' : sender,
      said: [],
    };
    byName.set(sender.toLowerCase(), speaker);
    speaker.said.push(...said);
  }

  const speakers = [...byName.values()];
  const shopScore = ({ said }: Speaker): number =>
    said.filter(({ text }) => SHOP_MAY_SAY.test(wordsOf(text).join(' '))).length;
  const isShop = (speaker: Speaker): boolean => {
    if (isNamedShop(speaker.name)) return true;
    if (speaker.name === '' || speakers.length === 1) return false;
    if (speaker.said.some(soundsLikeShop)) return true;
    const [other, ...more] = speakers.filter((each) => each !== speaker);
    const isOfTwo =
      other !== undefined &&
      more.length === 0 &&
      !isNamedShop(other.name) &&
      !other.said.some(soundsLikeShop);
    // A reseller may be called "Mây Shop" too, but she gives a phone number.
    const callsShop = speaker.said.some(({ text }) => /\bshop\b/.test(fold(text)));
    const seems =
      SHOP_NAMES.test(wordsOf(speaker.name).join(' ')) ||
      (isOfTwo && !callsShop && shopScore(speaker) > 0 && hasPhone(other, reader));
    const isPlainly = SHOP_NAMES.test(wordsOf(speaker.name).join(' '))
      ? shopScore(speaker) > 0
      : shopScore(speaker) > 1;
    return seems && (!hasPhone(speaker, reader) || (isOfTwo && isPlainly));
  };
  const own = new Set(speakers.filter(isShop));
  const buyers = speakers.filter((speaker) => !own.has(speaker));
  // With no names in the paste, the shop's lines are known only by their words.
  const unnamed = new Set(
    buyers.flatMap(({ name, said }) => (name === '' && said.length > 1 ? said.filter(soundsLikeShop) : [])),
  );
  return {
    buyers: buyers.map(({ name, said }) => ({ name, said: said.filter((line) => !unnamed.has(line)) })),
    shop: [...[...own].flatMap(({ said }) => said), ...unnamed].sort((a, b) => a.at - b.at),
  };
}
