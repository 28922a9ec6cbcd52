import { wordsOf } from '../search/search';

/**
 * The meaning of a status cell. `unsettled` is not paid for in this file, whether delivered or not. `noCod` has
 * nothing to collect, `settled` says nothing about the parcel, and `unclear` is an unknown word.
 */
export type Status =
  | 'delivered'
  | 'partial'
  | 'returned'
  | 'lost'
  | 'pending'
  | 'failed'
  | 'unsettled'
  | 'noCod'
  | 'settled'
  | 'adjustment'
  | 'unclear';

type Rules = readonly (readonly [Status, RegExp])[];

const MONEY: Rules = [
  ['noCod', /\b(khong|ko) (co |thu )?(cod|tien|thu ho)|\bno cod/],
  [
    'unsettled',
    /\b(chua|cho|dang)( duoc)? (doi soat|thanh toan|nhan (cod|tien)|(tra|chuyen) (tien|cod|khoan))|unpaid|unsettled|not (yet )?(paid|settled|remitted)/,
  ],
];

/** The first match wins: "Hoàn thành" is not a return, and "Chuyển hoàn thành công" is not a delivery. */
const PARCEL: Rules = [
  ['lost', /that lac|mat hang|hang mat|bi mat|^mat$|den bu|boi (thuong|hoan)|tieu huy|\blost\b|compensat/],
  ['partial', /(mot|1) phan|partial/],
  [
    'returned',
    /\bhoan\b(?! (thanh(?! cong)|tat|giao|lay|phi|cuoc|tien))|tra (hang|lai|ve)|(da|dang|cho|chuyen) tra$|tu choi|khong nhan|return|refus|reject|\brts\b|\brto\b/,
  ],
  ['failed', /that bai|khong (giao |phat )?(thanh cong|duoc)|fail|undeliver|unsuccess|not delivered/],
  ...MONEY,
  ['adjustment', /dieu chinh|truy thu|can lai|adjust/],
  [
    'pending',
    /^(dang|cho|chua|moi)\b|lay (hang|thanh cong)|da (lay|tiep nhan|dieu phoi)|\bhuy\b|\bton\b|(luu|nhap) kho|hoan giao|giao lai|phat tiep|transit|pending|delivering|out for|pick|cancel|hold/,
  ],
  ['delivered', /thanh cong|da (giao|phat)|ky nhan|hoan (thanh|tat)|delivered|success|complete|signed/],
  [
    'settled',
    /da (doi soat|thanh toan|tra|chuyen|thu|nhan)|paid|settled|remitted|reconciled|transferred|collected|done/,
  ],
];

/** In a column about the money, "Đã trả" is paid. In one about the parcel, it is returned. */
const PAYMENT: Rules = [
  ...MONEY,
  ['unsettled', /^(chua|cho|dang)\b|pending|waiting/],
  ['settled', /^da tra$/],
  ...PARCEL,
];

export function statusOf(cell: string, heading: string): Status | null {
  const text = wordsOf(cell.slice(0, 200)).join(' ');
  if (text === '') return null;
  const isAboutMoney = /\b(doi soat|cod|thanh toan|tien|payment|settlement|remittance)\b/.test(
    wordsOf(heading).join(' '),
  );
  return (isAboutMoney ? PAYMENT : PARCEL).find(([, pattern]) => pattern.test(text))?.[0] ?? 'unclear';
}
