import { z } from 'zod';
import { optionalText, requiredText } from '../input';
import type { Minor } from '../money/money';

/** Bank identification numbers. Any other bank is entered by its six digits. */
export const BANKS: Readonly<Record<string, string>> = {
  '970416': 'ACB',
  '970405': 'Agribank',
  '970418': 'BIDV',
  '970437': 'HDBank',
  '970452': 'KienlongBank',
  '970449': 'LPBank',
  '970422': 'MB',
  '970426': 'MSB',
  '970448': 'OCB',
  '970403': 'Sacombank',
  '970443': 'SHB',
  '970407': 'Techcombank',
  '970423': 'TPBank',
  '970441': 'VIB',
  '970436': 'Vietcombank',
  '970415': 'VietinBank',
  '970432': 'VPBank',
};

export const bankAccountSchema = z.object({
  bin: z.string().regex(/^\d{6}$/),
  accountNumber: z
    .string()
    .transform((typed) => typed.replace(/\s/g, ''))
    .pipe(requiredText(19).regex(/^[A-Za-z0-9]*$/, 'lettersAndDigits')),
  holder: optionalText(100).default(''),
});

export type BankAccount = z.output<typeof bankAccountSchema>;

const MAX_MEMO_LENGTH = 25;

/** At these banks SePay sees only the transfers into a virtual account. At BIDV, business accounts are exempt. */
export function virtualAccountRule(bin: string): 'always' | 'unlessBusiness' | null {
  const bank = BANKS[bin] ?? '';
  if (['OCB', 'KienlongBank', 'MSB'].includes(bank)) return 'always';
  return bank === 'BIDV' ? 'unlessBusiness' : null;
}

/**
 * The memo that the buyer must send. VietinBank reports a transfer into a personal or household account to SePay only
 * if the memo contains SEVQR. The word is harmless for other accounts at that bank, so it is always added.
 */
export function memoFor(account: BankAccount | null, memo: string): string {
  return account && BANKS[account.bin] === 'VietinBank' ? `SEVQR ${memo}` : memo;
}

function field(tag: string, value: string): string {
  return `${tag}${String(value.length).padStart(2, '0')}${value}`;
}

/** CRC-16/CCITT-FALSE. */
function checksum(ascii: string): string {
  let crc = 0xffff;
  for (let index = 0; index < ascii.length; index += 1) {
    crc ^= ascii.charCodeAt(index) << 8;
    for (let bit = 0; bit < 8; bit += 1) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc.toString(16).toUpperCase().padStart(4, '0');
}

/** The text of a VietQR code for a transfer in đồng. Banks take only a short ASCII memo. */
export function vietQrPayload(account: BankAccount, amount: Minor, memo: string): string {
  const plainMemo = memoFor(account, memo)
    .normalize('NFD')
    .replaceAll('đ', 'd')
    .replaceAll('Đ', 'D')
    .replace(/[^A-Za-z0-9 ]/g, '')
    .slice(0, MAX_MEMO_LENGTH);
  const beneficiary = field('00', account.bin) + field('01', account.accountNumber);
  const body = [
    field('00', '01'),
    field('01', '12'),
    field('38', field('00', 'A000000727') + field('01', beneficiary) + field('02', 'QRIBFTTA')),
    field('53', '704'),
    field('54', String(amount)),
    field('58', 'VN'),
    field('62', field('08', plainMemo)),
    '6304',
  ].join('');
  return body + checksum(body);
}

/** The shop's account for VietQR codes. Null unless the currency is đồng, the only one that VietQR supports. */
export function vietQrAccount(shop: {
  currency: string;
  bankAccount: BankAccount | null;
}): BankAccount | null {
  return shop.currency === 'VND' ? shop.bankAccount : null;
}

/**
 * The memo that ties a transfer to an order. It comes from the random end of the order's id,
 * because the code is shown before the order has taken a number.
 */
export function transferMemo(orderId: string): string {
  return `TB${orderId
    .replace(/[^a-z0-9]/gi, '')
    .slice(-10)
    .toUpperCase()}`;
}
