import type { CountryCode } from 'libphonenumber-js';
import { z } from 'zod';
import { countrySchema } from '../addresses/address';
import { type Customer, customerSchema, withAddress } from '../customers/customer';
import { parsePhone } from '../customers/phone';
import { emailSchema, validate } from '../input';
import { type Minor, toMinor } from '../money/money';
import { fold } from '../search/search';
import type { Field } from './fields';
import { BadRow } from './problem';
import { MappedSheet, type SheetRow, stableId } from './sheet';
import { headingKey } from './sources';

export interface CustomerRecord extends Customer {
  row: number;
  /** Their debt in the earlier system. Negative if the shop owed them. */
  debt: Minor | null;
}

/** Phones and email. `rejected` names the fields that are not valid, so that the caller can keep their text in a note. */
export function contactIn(
  row: SheetRow,
  country: CountryCode,
): { phones: string[]; email: string; rejected: Field[] } {
  const typed = row
    .text('phone')
    .split(/[,;/|\n]/)
    .filter((part) => part.trim() !== '');
  // A spreadsheet drops the + of a number, and the 0 too.
  const phones = typed.map(
    (part) =>
      parsePhone(part, country) ??
      (/^\d{11,}$/.test(part.trim()) ? parsePhone(`+${part.trim()}`, country) : null),
  );
  const email = emailSchema.safeParse(row.text('email')).data;
  return {
    phones: [...new Set(phones.filter((phone) => phone !== null))],
    email: email ?? '',
    rejected: [
      ...(phones.includes(null) ? (['phone'] as const) : []),
      ...(email === undefined ? (['email'] as const) : []),
    ],
  };
}

export function nameIn(sheet: MappedSheet, { text }: SheetRow, whole: 'name' | 'customer'): string {
  // Vietnamese lists have "Họ" before "Tên", and the family name comes first.
  if (!sheet.has('firstName') && headingKey(sheet.heading(whole)) === 'ten')
    return [text('lastName'), text(whole)].filter(Boolean).join(' ');
  const isCompany = headingKey(sheet.heading(whole)).startsWith('company');
  const parts = [text('firstName'), text('lastName')].filter(Boolean).join(' ');
  return isCompany ? parts || text(whole) : text(whole) || parts;
}

function otherAddresses(row: SheetRow): unknown[] {
  try {
    return z.array(z.unknown()).parse(JSON.parse(row.text('moreAddresses') || '[]'));
  } catch {
    row.note('valueDropped', 'moreAddresses');
    return [];
  }
}

function fitting(row: SheetRow, field: Field, limit: number): string {
  if (row.text(field).length <= limit) return row.text(field);
  row.note('valueDropped', field);
  return '';
}

/** Merges a file's duplicate customers by the same rules as the books, and reports each row that this changes. */
class Register {
  readonly records: CustomerRecord[] = [];
  private readonly places = new Map<string, number>();

  /** `reference` is the customer's code in the earlier system. */
  add(row: SheetRow, read: CustomerRecord, reference: string, isOurs: boolean): void {
    const holder = (key: string): CustomerRecord | undefined => this.records[this.places.get(key) ?? -1];
    const isOthers = (key: string): boolean => fold(holder(key)?.name ?? read.name) !== fold(read.name);
    // A phone number belongs to one customer, so for a second person it goes into the note.
    const shared = read.phones.filter(isOthers);
    const phones = read.phones.filter((phone) => !shared.includes(phone));
    // An email is unique in the same way, if one of the two customers has no phone number.
    const email = isOurs ? '' : read.email.toLowerCase();
    const knownBy = email && (phones.length === 0 || holder(email)?.phones.length === 0) ? [email] : [];
    const isEmailShared = knownBy.some(isOthers);
    const holders = [...shared, ...knownBy.filter(isOthers)].map((key) => holder(key)?.row);
    for (const other of new Set(holders)) row.note('phoneShared', undefined, String(other));
    const record = {
      ...read,
      phones,
      email: isEmailShared ? '' : read.email,
      note: [read.note, shared.length > 0 && row.text('phone'), isEmailShared && read.email]
        .filter(Boolean)
        .join('\n'),
    };
    const earlier = [record.id, ...phones, ...(isEmailShared ? [] : knownBy)].map(holder).find(Boolean);
    const at = earlier ? (this.places.get(earlier.id) ?? 0) : this.records.length;
    if (earlier) row.note('joinsRow', undefined, String(earlier.row));
    const isRepeat = earlier?.debt === record.debt && (reference === '' || earlier.id === record.id);
    this.records[at] = earlier
      ? {
          ...earlier,
          ...fillCustomer(earlier, record),
          debt: isRepeat || record.debt === null ? earlier.debt : (earlier.debt ?? 0) + record.debt,
        }
      : record;
    for (const key of [record.id, ...phones, email])
      if (key && !this.places.has(key)) this.places.set(key, at);
  }
}

export function readCustomers(sheet: MappedSheet): CustomerRecord[] {
  const register = new Register();
  const isOurs = /tillbook/i.test(sheet.heading('id'));
  sheet.eachRow((row) => {
    const { text } = row;
    const country = countrySchema.safeParse(text('country').toUpperCase()).data ?? sheet.shop.country;
    const { phones, email, rejected } = contactIn(row, country);
    const name = nameIn(sheet, row, 'name') || text('email') || text('phone');
    if (name === '') throw new BadRow({ code: 'missing', field: 'name' });

    const place = [text('street'), text('ward'), text('province')];
    const address = {
      street: place.find(Boolean),
      ward: place[0] ? place[1] : '',
      province: place[2],
      postcode: fitting(row, 'postcode', 20),
      country,
    };
    const customer = validate(customerSchema, {
      id: isOurs && text('id') ? text('id') : stableId('customer', text('id'), fold(name), text('street')),
      name,
      phones,
      email,
      taxCode: fitting(row, 'taxCode', 30),
      group: fitting(row, 'group', 60),
      note: [text('note'), ...rejected.map(text)].filter(Boolean).join('\n'),
      addresses: [...(address.street ? [address] : []), ...otherAddresses(row)],
    });
    // The debt in Tillbook's own export comes from orders, so importing it would count it twice.
    const debt = isOurs ? null : row.optional('debt');
    for (const field of rejected) row.note('movedToNote', field);
    // People of one name are told apart by their phone or email.
    const record = {
      ...customer,
      id: isOurs ? customer.id : stableId(customer.id, phones[0] ?? email),
      row: row.row,
      debt: debt === null ? null : toMinor(debt, sheet.shop.currency),
    };
    register.add(row, record, text('id'), isOurs);
  });
  return register.records;
}

/** Keeps a customer's existing details. The sheet only fills gaps and adds phones and addresses. */
export function fillCustomer(existing: Customer, record: Customer): Customer {
  return {
    ...record.addresses.reduce(withAddress, existing),
    phones: [...new Set([...existing.phones, ...record.phones])],
    email: existing.email || record.email,
    taxCode: existing.taxCode || record.taxCode,
    group: existing.group || record.group,
    note: existing.note || record.note,
  };
}
