import { currentProvince } from '../addresses/provinces';
import { compact, wordsOf } from '../search/search';
import { hasButtons, LEADING_STAMP, timeIn, withoutAppText } from './appText';
import { type Catalogue, productsNamed } from './goods';
import { cleaned, phraseAt, phrases, readMessage } from './message';
import {
  ADDRESS_LABELS,
  DISTRICT_MARKERS,
  NAME_LABELS,
  OPTION_WORDS,
  ORDER_WORDS,
  PHONE_LABELS,
  REQUEST_WORDS,
  STREET_OPENERS,
  WARD_MARKERS,
} from './vocabulary';

/** One line of a paste, without its heading. */
export interface Said {
  text: string;
  /** Its place in the paste, the earliest first. */
  at: number;
  /** It follows a blank line, a horizontal rule or a list number. */
  startsBlock: boolean;
}

/** Consecutive messages from one sender. The sender is empty when the paste names nobody. */
export interface Turn {
  sender: string;
  /** The name stood on a line of its own, so it might instead be a message. */
  isGuessed: boolean;
  said: Said[];
  time: number | null;
}

/** The sender of "You sent", and of a comment by the page itself. */
export const SHOP = 'Shop';

const LABELS = phrases(
  `ghi chú, note, lưu ý, số lượng, sl, tổng, tổng tiền, thành tiền, ship, phí ship, cọc, đã cọc, cân nặng, chiều cao, cao, nặng,
  mã, mẫu, facebook, fb, nick, người gửi, người đặt, tỉnh, thành phố, tp, stk, hotline, email, thu hộ, giao, gửi, đã, dạ, ok, oke,
  vâng, alo, cảm ơn, cám ơn, thanks, chào`,
);
const NOT_SENDERS = [
  LABELS,
  ADDRESS_LABELS,
  NAME_LABELS,
  PHONE_LABELS,
  OPTION_WORDS,
  ORDER_WORDS,
  REQUEST_WORDS,
  STREET_OPENERS,
  WARD_MARKERS,
  DISTRICT_MARKERS,
];
/** Names that, with or without accents, are also labels. */
const ALSO_NAMES = phrases(
  'cao, hang, dat, tien, nhan, phuong, quan, huyen, tinh, ly, vi, mui, ban, can, toi, truoc, sau, gia, da',
);
const NUMBERING =
  /^(?:(?:đơn|don|khách|khach|kh)(?: hàng)?(?: số)? ?#?\d{1,3} ?[.):-]?(?=\s|$)|#\d{1,3}[.):]?|\d{1,3}[.)/](?=\s))\s*/iu;
const RULE = /^[\s\-=_*~.•—–]*$/;
const SENT_BY = /^(.{1,40}?) (?:đã gửi|đã trả lời .{1,40}|sent|replied to .{1,40}):?$/iu;
const HALF_DAY = 43_200;

function isSenderName(name: string, catalogue: Catalogue): boolean {
  const message = readMessage(name);
  const count = message.tokens.length;
  if (
    name.length > 40 ||
    count === 0 ||
    count > 6 ||
    !/^[\p{L}@]/u.test(name) ||
    /\d{7}|\s\d|[,?]/.test(name)
  )
    return false;
  const label = Math.max(...NOT_SENDERS.map((known) => phraseAt(message, 0, known)));
  if (label > 1 || (label === 1 && !phraseAt(message, 0, ALSO_NAMES))) return false;
  if (label === 1 && count === 1 && /^(cao|hang|tinh|gia|vi|mui|da)$/i.test(name)) return false;
  // "Váy" is goods, but "Hoa" is a person even in a shop that sells "Váy hoa".
  return !productsNamed(message, catalogue).some(
    ({ by, from, products }) =>
      from === 0 &&
      (by !== 'word' ||
        (count === 1 && products.some((product) => wordsOf(product.name)[0] === compact(name)))),
  );
}

/** A line that is nothing but a name, written with capitals. */
export function isNameLine(line: string, catalogue: Catalogue): boolean {
  return (
    /^(?:\p{Lu}[\p{L}'.]*\s*)$|^\p{Lu}[\p{L}'.]*(?: \p{Lu}[\p{L}'.]*){1,5}$/u.test(line) &&
    /\p{Ll}|\s/u.test(line) &&
    !currentProvince(line) &&
    isSenderName(line, catalogue)
  );
}

interface Line {
  /** Empty when the line holds only a heading, timestamps or button labels. */
  text: string;
  sender: string | null;
  /** "Lan: …" with no time, which may instead be a label. */
  colonSender: string | null;
  isAppText: boolean;
  startsBlock: boolean;
  time: number | null;
}

function classify(raw: string, hasAges: boolean, catalogue: Catalogue): Omit<Line, 'startsBlock'> {
  const plain = { text: raw, sender: null, colonSender: null, isAppText: false, time: null };
  const time = timeIn(raw.slice(0, 80), hasAges);
  if (/^(tác giả|author)$/i.test(raw)) return { ...plain, text: '', sender: SHOP };
  const sentBy = SENT_BY.exec(raw)?.[1];
  if (sentBy && /^(bạn|you)$/i.test(sentBy)) return { ...plain, text: '', sender: SHOP };
  const rest = withoutAppText(raw, hasAges);
  if (rest === '') return { ...plain, text: '', isAppText: true, time };
  if (sentBy && isNameLine(sentBy, catalogue) && !/^(em|mình|chị|anh|tôi)$/i.test(sentBy))
    return { ...plain, text: '', sender: sentBy };
  const heading = rest.replace(/\s*:$/, '');
  if (rest !== raw && isNameLine(heading, catalogue)) return { ...plain, text: '', sender: heading, time };

  // "[10:32] Lan: …", "Lan (10:32): …" and "Lan: …".
  const stamped = raw.replace(
    /^([^:[(\d]{1,40}?),? ?([[(][^\])]{4,30}[\])]):/,
    (all, name: string, stamp: string) => (LEADING_STAMP.test(stamp) ? `${stamp} ${name}:` : all),
  );
  const text = stamped.replace(LEADING_STAMP, '');
  const [, name = '', words = ''] = /^([^:]{1,40}):(?!\d\d(?!\d))\s*(.*)$/.exec(text) ?? [];
  const sender = name.replace(/\p{Extended_Pictographic}/gu, '').trim();
  const isSender = /^(khách|khach|kh)$/i.test(sender) ? text !== stamped : isSenderName(sender, catalogue);
  if (text !== stamped) return isSender ? { ...plain, text: words, sender, time } : { ...plain, text, time };
  return { ...plain, colonSender: isSender || /^(khách|khach)$/i.test(sender) ? sender : null };
}

function linesOf(text: string, catalogue: Catalogue): Line[] {
  const raws = cleaned(text)
    .split('\n')
    .map((line) => line.replaceAll('\t', ', ').trim());
  const hasAges = raws.some((line) => hasButtons(line) || /[·•] ?\d{1,2} ?(phút|giờ|giây)/.test(line));
  const lines: Line[] = [];
  let startsBlock = false;
  for (const raw of raws) {
    const unnumbered = raw.replace(NUMBERING, '');
    startsBlock ||= unnumbered !== raw || RULE.test(raw);
    if (RULE.test(unnumbered)) continue;
    lines.push({ ...classify(unnumbered, hasAges, catalogue), startsBlock });
    startsBlock = false;
  }

  // A form also has lines with colons, but it starts with a label and never has a line of the shop's.
  const hasShop = lines.some(({ colonSender }) => /^shop\b/i.test(colonSender ?? ''));
  const headed = lines.filter(
    ({ colonSender }) => colonSender && (hasShop || !/^kh[aá]ch$/i.test(colonSender)),
  );
  const opening = lines.filter(({ isAppText }) => !isAppText).slice(0, 2);
  const isThread =
    headed.length > 1 && (hasShop || headed.length > lines.length / 2 || headed[0] === opening[0]);
  for (const line of isThread ? headed : [])
    Object.assign(line, {
      sender: line.colonSender,
      text: line.text.slice(line.text.indexOf(':') + 1).trim(),
    });
  return lines;
}

/** The lines that hold only a sender's name, as in a copy from Messenger, Zalo or the comments of a video. */
function nameHeadings(lines: readonly Line[], catalogue: Catalogue, shopName: string): Set<Line> {
  if (lines.some(({ sender, text }) => sender !== null && text !== '')) return new Set();
  const isShop = ({ text }: Line): boolean =>
    text !== '' && [compact(shopName), 'shop'].includes(compact(text));
  const names = lines.filter((line) => isShop(line) || isNameLine(line.text, catalogue));
  const content = lines.filter(({ isAppText }) => !isAppText);
  const [first] = content;
  if (!first || !(first.sender || names.includes(first))) return new Set();

  const counts = new Map<string, number>();
  for (const name of lines.map(({ sender, text }) => sender ?? text))
    counts.set(name, (counts.get(name) ?? 0) + 1);
  const hasAppText = content.length < lines.length || lines.some(({ sender }) => sender);
  const isName = new Set(names);
  const alternates =
    content.length > 3 &&
    content.length % 2 === 0 &&
    content.every((line, at) => isName.has(line) === (at % 2 === 0));
  if (!hasAppText)
    return alternates || names.some(isShop) || (counts.get(first.text) ?? 0) > 1 ? isName : new Set();

  // A name that appears once is a heading only if it is laid out like the first heading.
  const hasTimeBelow = lines[lines.indexOf(first) + 1]?.isAppText ?? false;
  return new Set(
    lines.filter((line, at) => {
      if (!isName.has(line)) return false;
      const [above, below] = [lines[at - 1], lines[at + 1]];
      if (isShop(line) || (counts.get(line.text) ?? 0) > 1) return true;
      if (first.sender !== null && first.sender !== SHOP) return false;
      return hasTimeBelow ? below?.isAppText : (!above || above.text === '') && below?.isAppText === false;
    }),
  );
}

/** Comments are often listed with the newest first. */
function oldestFirst(turns: Turn[]): Turn[] {
  const times = turns.flatMap(({ time }) => time ?? []);
  const [first = 0, last = 0] = [times[0], times.at(-1)];
  const falls = times.length === turns.length && times.every((time, at) => time <= (times[at - 1] ?? time));
  return falls && first > last && (first <= 0 || first - last < HALF_DAY) ? turns.toReversed() : turns;
}

/** Cuts a paste into who said what, without the times, names and buttons around the messages. */
export function turnsOf(text: string, catalogue: Catalogue, shopName: string): Turn[] {
  const lines = linesOf(text, catalogue);
  const headings = nameHeadings(lines, catalogue, shopName);
  let turn: Turn = { sender: '', isGuessed: false, said: [], time: null };
  const turns = [turn];
  const aliases = new Map<string, string>();
  for (const line of lines) {
    const isGuessed = headings.has(line);
    const name = isGuessed ? line.text : line.sender;
    // Messenger gives a name twice, in full and short, and Facebook puts "Author" above the page's name.
    const isSame =
      isGuessed &&
      turn.said.length === 0 &&
      (turn.sender === SHOP || wordsOf(line.text).some((word) => wordsOf(turn.sender).includes(word)));
    if (name && isSame) aliases.set(name, turn.sender);
    else if (name)
      turns.push((turn = { sender: aliases.get(name) ?? name, isGuessed, said: [], time: null }));
    turn.time ??= line.time;
    if (line.text && !isGuessed) turn.said.push({ text: line.text, at: 0, startsBlock: line.startsBlock });
  }
  const spoken = oldestFirst(turns.filter(({ said }) => said.length > 0));
  for (const [at, said] of spoken.flatMap((each) => each.said).entries()) said.at = at;
  return spoken;
}
