// What Messenger, Zalo and Facebook put around messages when they are copied: times, dates and buttons.

const DATE = String.raw`\d{1,2}[/.-]\d{1,2}[/.-]\d{2,4}|\d{4}-\d{2}-\d{2}`;
const CLOCK = String.raw`(\d{1,2}):(\d{2})(?::(\d{2}))?(?: ?(am|pm|sa|ch)(?!\p{L}))?`;
const SHORT_DATE = String.raw`(?:${DATE}|\d{1,2}/\d{1,2})`;
const STAMP = String.raw`(?:${SHORT_DATE},? ?)?${CLOCK}(?:,? ?${SHORT_DATE})?`;

/** A time at the start of a line, in brackets or not. */
export const LEADING_STAMP = new RegExp(String.raw`^(?:[[(]${STAMP}[\])]|${STAMP}(?=\s))\s*[-–]?\s*`, 'iu');

const SECONDS: Readonly<Record<string, number>> = {
  giây: 1,
  s: 1,
  phút: 60,
  m: 60,
  min: 60,
  giờ: 3600,
  h: 3600,
  ngày: 86_400,
  d: 86_400,
  tuần: 604_800,
  w: 604_800,
};
const AGE = new RegExp(
  String.raw`(?<![\p{L}\d])(\d{1,2}) ?(${Object.keys(SECONDS).join('|')})(?: trước| ago)?(?![\p{L}\d])`,
  'u',
);

function wholeWords(words: string): RegExp {
  return new RegExp(String.raw`(?<!\p{L})(?:${words.split(/,\s+/).join('|')})(?!\p{L})`, 'giu');
}

const BUTTONS = wholeWords(
  `thích, like, trả lời, phản hồi, reply, ẩn, hide, nhắn tin, gửi tin nhắn, send message, xem bản dịch, see translation,
  chia sẻ, share, đã chỉnh sửa, edited, theo dõi, follow, fan cứng, top fan, đã xem, seen, đã gửi, đã nhận, sent, delivered,
  enter, vừa xong, just now, tin nhắn đã được thu hồi, tin nhắn đã bị thu hồi, hình ảnh, sticker, hôm qua, yesterday,
  hôm nay, today`,
);
const DATE_WORDS = wholeWords(
  `lúc, at, ngày, tháng, thg, th, năm, thứ hai, thứ ba, thứ tư, thứ năm, thứ sáu, thứ bảy, thứ, chủ nhật, t, cn,
  (?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?(?= \\d), jan, feb, mar, apr, may(?= \\d), jun, jul, aug, sep, oct, nov, dec`,
);
const TIMES = new RegExp(`${DATE}|${CLOCK}`, 'giu');

export function hasButtons(line: string): boolean {
  return (
    line.length < 80 && /thích|like|trả lời|phản hồi|reply/i.test(line) && withoutAppText(line, true) === ''
  );
}

/** A line without its timestamps and button labels. Ages such as "2 phút" are removed only in pasted comments. */
export function withoutAppText(line: string, hasAges: boolean): string {
  if (line.length > 120) return line;
  const timeless = line.replace(TIMES, ' ');
  const ageless = hasAges ? timeless.replace(AGE, ' ') : timeless;
  const bare = ageless.replace(BUTTONS, ' ');
  if (bare === line) return line;
  const rest = timeless === line ? bare : bare.replace(DATE_WORDS, ' ');
  const isEmpty = !/\p{L}/u.test(rest) && rest.replace(/\D/g, '').length <= 6;
  return isEmpty ? '' : ageless === line ? line : bare.replace(/[\s·•,[\]()|–-]+/g, ' ').trim();
}

/** When a message was sent, in seconds from an arbitrary origin. Used only to tell if a paste is newest first. */
export function timeIn(line: string, hasAges: boolean): number | null {
  const [, count, unit = ''] = (hasAges ? AGE.exec(line) : null) ?? [];
  if (count) return -Number(count) * (SECONDS[unit] ?? 0);
  const [, hours, minutes, seconds = '0', half = ''] = new RegExp(CLOCK, 'iu').exec(line) ?? [];
  if (!hours) return null;
  const [day = 0, month = 0] = /(\d{1,2})\/(\d{1,2})/.exec(line)?.slice(1).map(Number) ?? [];
  const hour = half ? (Number(hours) % 12) + (/pm|ch/i.test(half) ? 12 : 0) : Number(hours);
  return (((month * 31 + day) * 24 + hour) * 60 + Number(minutes)) * 60 + Number(seconds);
}
