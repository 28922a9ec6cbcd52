import { type Address, addressLine } from '@shared/addresses/address';
import type { Buyer } from '@shared/customers/customer';
import { formatPhone } from '@shared/customers/phone';
import type { Seller } from '@shared/documents/document';
import { type NumberFormats, numberFormats } from '@shared/money/format';
import type { Shop } from '@shared/shop/shop';
import { type TimeFormats, timeFormats } from '@shared/time/format';
import type { TFunction } from 'i18next';
import { i18n } from '../language/i18n';
import type { Party, PrintModel } from './pdf/model';

/** Text and formats in a document's own language, which may differ from the screen's. */
export interface Wording extends NumberFormats, TimeFormats {
  t: TFunction;
}

export function wordingFor({
  language,
  currency,
  timeZone,
}: Pick<Shop, 'language' | 'currency' | 'timeZone'>): Wording {
  const numbers = numberFormats(currency, language);
  const hasPrintableSign = /^[ -\u017f₫€]+$/.test(numbers.money(0));
  return {
    ...numbers,
    ...timeFormats(timeZone, language),
    money: hasPrintableSign ? numbers.money : (amount) => `${numbers.amount(amount)} ${currency}`,
    t: i18n.getFixedT(language),
  };
}

export function contactLines(
  contact: { address: Address | null; phone: string },
  { country }: Seller,
): string[] {
  return [
    contact.address ? addressLine(contact.address, country) : '',
    formatPhone(contact.phone, country),
  ].filter(Boolean);
}

export function buyerParty(buyer: Buyer, seller: Seller, { t }: Wording): Party {
  const taxCode = buyer.taxCode && `${t('fields.taxCode')}: ${buyer.taxCode}`;
  return {
    heading: t('print.buyer'),
    name: buyer.name,
    details: [...contactLines(buyer, seller), buyer.email, taxCode].filter(Boolean),
  };
}

export function signedBy({ t }: Wording, ...parties: string[]): PrintModel['signatures'] {
  return { parties, hint: t('print.signHere') };
}

type Stationery = Pick<PrintModel, 'seller' | 'logo' | 'marks' | 'watermark' | 'pageLabel'>;

export function stationery(
  seller: Seller,
  state: { logo: string | null; isTest: boolean; isCopy: boolean },
  { t }: Wording,
): Stationery {
  const taxCode = seller.taxCode && `${t('fields.taxCode')}: ${seller.taxCode}`;
  const contact = [formatPhone(seller.phone, seller.country), seller.email].filter(Boolean).join(' · ');
  return {
    seller: { name: seller.name, details: [seller.address, contact, taxCode].filter(Boolean) },
    logo: state.logo,
    marks: [...(state.isCopy ? [t('print.copy')] : []), ...(state.isTest ? [t('print.testMark')] : [])],
    watermark: state.isTest ? t('print.testWatermark') : null,
    pageLabel: t('print.page'),
  };
}
