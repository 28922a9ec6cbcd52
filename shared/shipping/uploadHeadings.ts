import { wordsOf } from '../search/search';
import { INSPECTIONS, INSPECTION_WORDS } from './terms';
import type { UploadColumn, UploadField } from './uploadLayout';

type Guess = [pattern: RegExp, field: UploadField, words?: string[]];

export const USUAL_WORDS: Partial<Record<UploadField, string[]>> = {
  fixed: [],
  hasCod: ['Y', 'N'],
  feePayer: ['Người gửi trả', 'Người nhận trả'],
  inspection: INSPECTIONS.map((inspection) => INSPECTION_WORDS[inspection]),
};

const PHONE = /dien thoai|\b(sdt|dt|phone|mobile|tel)\b/;
const SENDER = /nguoi gui|ben gui|(noi|diem|dia chi|kho) (gui|lay)|sender|pick ?up/;

/** The first match wins, so the narrower headings come first. */
const GUESSES: readonly Guess[] = [
  [
    /^(nhac nho|don chi hoan thanh)|tu choi|that bai|gia tri cao|buu chinh|buu cuc|van don|tracking|^gia tien/,
    'fixed',
  ],
  [/^(stt|tt|no)$|so thu tu/, 'position'],
  [/(mot|1) phan|partial/, 'fixed', ['N']],
  [/^cho xem hang khong cho thu/, 'inspection', ['N', 'Y', 'N']],
  [/^cho (phep )?thu hang/, 'inspection', ['N', 'N', 'Y']],
  [/^cho (phep |khach )?(xem|kiem)( tra)? hang|^dong kiem/, 'inspection', ['N', 'Y', 'Y']],
  [/^yeu cau don hang/, 'inspection', ['3', '2', '1']],
  [/(xem|kiem) hang|inspection/, 'inspection'],
  [/^shop tra (ship|phi|cuoc)/, 'feePayer', ['x', '']],
  [/^(nguoi nhan|khach) tra (ship|phi|cuoc)/, 'feePayer', ['', 'x']],
  [/(nguoi|ben) (tra|thanh toan|chiu)|(hinh|phuong) thuc (thanh toan|tra)|payer|paid by/, 'feePayer'],
  [/^goi cuoc/, 'fixed', ['2']],
  [/^(co )?thu (cod|ho)( khong)?$/, 'hasCod'],
  [/\bcod\b|thu ho|tien thu|cash on delivery/, 'codAmount'],
  [/^(luu y|ghi chu) (ve )?dia chi|dia chi cu/, 'formerNote'],
  [/ghi chu|luu y|yeu cau khac|\b(notes?|remarks?|instructions?)\b/, 'note'],
  [/^ma (don|dh|tham chieu)|so don hang|\border\b.*\b(id|no|number|code)\b|^order$|reference/, 'orderNumber'],
  [/^(ma|loai|dich vu)\b|^khai gia$/, 'fixed'],
  [PHONE, 'phone'],
  [/(phuong|xa)\b.*\b(quan|huyen)\b.*\btinh\b/, 'formerAddress'],
  [/(so nha|duong).*\btinh\b|dia chi day du|full address/, 'address'],
  [/dia chi (chi tiet|cu the)|^so nha|street/, 'street'],
  [/dia chi|address/, 'address'],
  [/\b(quan|huyen|district)\b/, 'district'],
  [/\b(phuong|xa|ward)\b/, 'ward'],
  [/\b(tinh|thanh pho|province|city)\b(?! (trang|chat))/, 'province'],
  [/(khoi|trong) luong|can nang|weight/, 'grams'],
  [/\b(dai|length)\b/, 'lengthCm'],
  [/\b(rong|width)\b/, 'widthCm'],
  [/\b(cao|height)\b/, 'heightCm'],
  [/gia tri|tri gia|khai gia|tien hang|\bvalue\b/, 'value'],
  [/^so kien/, 'fixed', ['1']],
  [/so luong|^sl$|quantity|\bqty\b/, 'pieces'],
  [/san pham|hang hoa|ten hang|noi dung|\b(goods|products?|items?|contents?)\b/, 'goods'],
  [
    /nguoi nhan|ho (va )?ten|^ten( khach( hang)?)?$|khach hang|recipient|receiver|consignee|^name$/,
    'recipient',
  ],
];

/** The words of a heading, without the remarks in brackets and on later lines, which may name other columns. */
function mainWords(heading: string): string {
  return wordsOf(heading.replace(/\([^)]*\)?/g, ' ')).join(' ');
}

/** Guesses what a column wants. `group` is the heading above it, such as "Người gửi". */
export function guessUploadColumn(heading: string, group = ''): UploadColumn {
  const [firstLine = ''] = heading.split('\n');
  const text = mainWords(heading);
  const all = wordsOf(heading).join(' ');
  const column = (field: UploadField, words = USUAL_WORDS[field] ?? []): UploadColumn => ({
    heading,
    field,
    words,
  });
  const [, field = 'fixed', words] =
    GUESSES.find(([pattern]) => pattern.test(mainWords(firstLine))) ??
    GUESSES.find(([pattern]) => pattern.test(text)) ??
    [];
  if (field !== 'feePayer' && (SENDER.test(text) || SENDER.test(mainWords(group)))) {
    if (field === 'phone') return column('senderPhone');
    if (field === 'address' || field === 'street') return column('senderAddress');
    return column(
      field === 'recipient' || /^(ten |ho ten )?nguoi gui$|^sender( name)?$/.test(text)
        ? 'senderName'
        : 'fixed',
    );
  }
  if (field === 'grams' && /\b(kg|kilogram)\b/.test(all)) return column('kilograms');
  // "Thu hộ" alone is the amount, unless its heading asks for a yes or a no.
  if (field === 'hasCod' && !/\by n\b|\bkhong\b/.test(all)) return column('codAmount');
  const isSaidInVietnamese = /\bco khong\b/.test(all) && (words ?? USUAL_WORDS[field])?.includes('N');
  return isSaidInVietnamese
    ? column(
        field,
        (words ?? USUAL_WORDS[field])?.map((word) => (word === 'Y' ? 'Có' : 'Không')),
      )
    : column(field, words);
}
