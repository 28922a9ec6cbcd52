import { dec } from '../money/money';
import {
  isFree,
  isNumber,
  type Message,
  phraseAt,
  phraseBefore,
  phrases,
  runsOn,
  type Span,
  take,
} from './message';
import { BANK_WORDS, SMALL_TALK } from './vocabulary';

/** Amounts in đồng, as decimal strings. */
export interface Money {
  /** "0" is free shipping. */
  shipping: string | null;
  isShippingUnsure: boolean;
  deposit: string | null;
  /** The buyer says that they have paid, but not how much. */
  claimsPayment: boolean;
}

interface Amount extends Span {
  value: string;
  /** The thousands are implied, as in "ship 30". */
  isBare: boolean;
}

const THOUSANDS = phrases('k, nghìn, ngàn, ng, n');
const MILLIONS = phrases('tr, triệu, củ');
const DONG = phrases('đ, đồng, vnd, vnđ');
const FEE = phrases(
  'ship, phí ship, tiền ship, phí giao, phí giao hàng, phí vận chuyển, phí vc, cước, shipping, sip',
);
const FREE = phrases(
  'freeship, free ship, miễn ship, miễn phí ship, miễn phí vận chuyển, miễn phí giao hàng, bao ship, fs, free shipping, ship free, free sip',
);
const DEPOSIT = phrases(
  'ck, chuyển khoản, cọc, đặt cọc, tiền cọc, trả trước, gửi trước, chuyển trước, bank, ứng trước',
);
const PAID = phrases('chuyển, thanh toán, tt, trả, gửi, nhận, nhận được');
const DONE = phrases('đã, vừa, mới, rồi, r, xong');
const NOT_YET = phrases(
  'sẽ, chưa, không, ko, k, mai, lát, tí, tối, chiều, để, cần, phải, nếu, có, được, xin, vui lòng, còn lại',
);
const ASKS = phrases('không, ko, k, hông, được không, đc ko, đc k, được ko, chứ, hả, sau');
const LINKS = phrases(
  'là, hết, trước, rồi, cọc, cho shop, cho, shop, qua, vào, tiền, thêm, khoản, của chị, của anh, về',
);
const MORE = phrases('thêm, nốt');
/** A larger shipping fee is more likely to be the amount to collect. */
const USUAL_FEE = 150_000;

function amountAt(message: Message, from: number): Amount | null {
  const { tokens } = message;
  let digits = tokens[from]?.raw ?? '';
  if (!isFree(message, from) || !/^(0|[1-9]\d{0,8})$/.test(digits)) return null;
  let to = from + 1;
  const isPart = (pattern: RegExp): boolean =>
    /^[.,]$/.test(tokens[to]?.gap ?? '') && pattern.test(tokens[to]?.raw ?? '');
  while (digits.length < 9 && isPart(/^\d{3}$/)) digits += tokens[to++]?.raw;
  if (isPart(/^\d{1,2}$/)) digits += `.${tokens[to++]?.raw}`;

  const unit = (known: typeof DONG): number => (runsOn(message, to) ? phraseAt(message, to, known) : 0);
  const scale = unit(MILLIONS) ? 1e6 : unit(THOUSANDS) ? 1000 : 1;
  if (scale > 1) to++;
  // "1tr2" is 1.2 million.
  if (
    scale === 1e6 &&
    !digits.includes('.') &&
    tokens[to]?.gap === '' &&
    /^\d{1,3}$/.test(tokens[to]?.raw ?? '')
  )
    digits += `.${tokens[to++]?.raw}`;
  const hasCurrency = unit(DONG) > 0 || /^\s?₫/.test(tokens[to]?.gap ?? '');
  to += unit(DONG);
  const isBare = scale === 1 && !hasCurrency && Number(digits) < 1000;
  const ends = !runsOn(message, to) || [SMALL_TALK, DONE].some((known) => phraseAt(message, to, known) > 0);
  if (isBare && (!ends || Number(digits) < 10)) return null;
  const value = dec(digits).times(isBare ? 1000 : scale);
  // "ship 1200 Lê Lợi" is an address.
  const isRound = scale > 1 || hasCurrency || value.mod(500).isZero();
  return value.isInteger() && isRound && (ends || scale > 1 || hasCurrency || value.gte(10_000))
    ? { from, to, value: value.toFixed(), isBare }
    : null;
}

/** The amount that follows a label, past words such as "trước" or the name of a bank. */
function amountAfter(message: Message, start: number): Amount | null {
  let at = start;
  for (let words = 0; words < 4 && !isNumber(message, at) && runsOn(message, at); words++)
    at += Math.max(phraseAt(message, at, LINKS), phraseAt(message, at, BANK_WORDS));
  const gap = message.tokens[at]?.gap ?? '';
  const amount = /[,\n]/.test(gap) ? null : amountAt(message, at);
  return amount?.isBare && at > start ? null : amount;
}

function amountBefore(message: Message, { from: to, to: end }: Span): Amount | null {
  if (!runsOn(message, to) || (runsOn(message, end) && !phraseAt(message, end, SMALL_TALK))) return null;
  const amount = [4, 3, 2].map((length) => amountAt(message, to - length)).find((each) => each?.to === to);
  return amount && !amount.isBare ? amount : null;
}

/** How many tokens back a known phrase starts, if it is just before `from` in the same clause. Otherwise 0. */
function leadBefore(message: Message, from: number, known: typeof DONE): number {
  for (let at = from; at > from - 3 && message.tokens[at]?.pause === 'none'; at--) {
    const length = phraseBefore(message, at, known);
    // The "k" of "100k" is not short for "không".
    if (length > 0 && message.tokens[at - length]?.gap !== '') return from - at + length;
    if (length > 0 && at === length) return from;
  }
  return 0;
}

/** A question ("Có freeship không?") or a promise ("mai mình ck 100k") sets no amount, and stays in the note. */
function isUnsettled(message: Message, { from, to }: Span): boolean {
  const asks = runsOn(message, to) ? phraseAt(message, to, ASKS) : 0;
  const isAsked = asks > 0 && (!runsOn(message, to + asks) || phraseAt(message, to + asks, SMALL_TALK) > 0);
  const after = message.tokens[to]?.gap ?? message.text.slice(message.tokens[to - 1]?.end);
  return (
    isAsked ||
    after.startsWith('?') ||
    (leadBefore(message, from, NOT_YET) > 0 && leadBefore(message, from, DONE) === 0)
  );
}

/** Reads the shipping fee and what the buyer says they have paid. The last mention of each wins. */
export function takeMoney(message: Message, { isDong, isShop }: { isDong: boolean; isShop: boolean }): Money {
  const money: Money = { shipping: null, isShippingUnsure: false, deposit: null, claimsPayment: false };
  for (let at = 0; at < message.tokens.length; at++) {
    const [free, fee, deposit, paid] = [FREE, FEE, DEPOSIT, PAID].map((known) =>
      phraseAt(message, at, known),
    );
    const label = free || fee || deposit || paid;
    if (!label || !(free || isDong)) continue;
    const amount = free
      ? null
      : (amountAfter(message, at + label) ??
        (fee || deposit ? amountBefore(message, { from: at, to: at + label }) : null));
    const span = { from: Math.min(at, amount?.from ?? at), to: Math.max(at + label, amount?.to ?? 0) };
    const done = leadBefore(message, span.from, DONE);
    const isDone = done > 0 || (runsOn(message, span.to) && phraseAt(message, span.to, DONE) > 0);
    // "Freeship từ 500k" is an offer.
    const isOffer =
      isShop && runsOn(message, span.to) && /^(tu|don|khi|neu)$/.test(message.tokens[span.to]?.key ?? '');
    if (isOffer || isUnsettled(message, span)) continue;

    if (free || (fee && amount)) {
      money.shipping = amount?.value ?? '0';
      money.isShippingUnsure = amount !== null && (amount.isBare || Number(amount.value) > USUAL_FEE);
    } else if (fee || !(isDone || (deposit && !isShop))) continue;
    else if (!amount || amount.value === '0') {
      money.claimsPayment ||= isDone && (Boolean(deposit) || label > 1);
      continue;
    } else {
      const isMore = message.tokens
        .slice(span.from, span.to)
        .some((_, offset) => phraseAt(message, span.from + offset, MORE));
      money.deposit = dec(isMore ? (money.deposit ?? 0) : 0)
        .plus(amount.value)
        .toFixed();
    }
    take(message, {
      from: span.from - done,
      to: span.to + (runsOn(message, span.to) ? phraseAt(message, span.to, DONE) : 0),
    });
    at = span.to - 1;
  }
  return { ...money, claimsPayment: money.claimsPayment && money.deposit === null };
}
