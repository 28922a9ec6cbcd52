import { type CountryCode, parsePhoneNumberFromString } from 'libphonenumber-js';
import { Refusal } from '../refusal';
import { type Search, searchFor } from '../search/search';

export function looksLikePhone(text: string): boolean {
  return /^[\s+(]*\d[\d\s.()-]*$/.test(text);
}

/** The E.164 form of a number in any spelling, or null when it is no phone number. */
export function parsePhone(typed: string, country: CountryCode): string | null {
  const phone = parsePhoneNumberFromString(typed, country);
  return phone?.isValid() ? phone.number : null;
}

export function requirePhone(typed: string, country: CountryCode): string {
  const phone = parsePhone(typed, country);
  if (phone === null) throw new Refusal('phoneInvalid', { phone: typed });
  return phone;
}

export function formatPhone(e164: string, country: CountryCode): string {
  const phone = e164 && parsePhoneNumberFromString(e164);
  if (!phone) return e164;
  return phone.country === country ? phone.formatNational() : phone.formatInternational();
}

/** Search terms for a phone number: its usual spellings, and its last four digits. */
export function phoneSpellings(e164: string): string[] {
  const phone = parsePhoneNumberFromString(e164);
  return phone ? [e164, phone.formatNational(), phone.nationalNumber, e164.slice(-4)] : [];
}

/** A search in which a whole phone number matches however it is spelled. */
export function searchForPerson(query: string, country: CountryCode): Search {
  if (!looksLikePhone(query)) return searchFor(query);
  return searchFor((parsePhone(query, country) ?? query).replace(/\D/g, ''));
}
