import type { NumberFormats } from '@shared/money/format';
import type { Language, Shop, Till } from '@shared/shop/shop';
import type { StaffMember } from '@shared/staff/staff';
import type { TimeFormats } from '@shared/time/format';
import { createContext, useContext } from 'react';
import type { Books } from '../db/books';
import { Outbox } from '../sync/Outbox';

export type Formats = NumberFormats & TimeFormats;

/** The open books, and how their figures are written on this screen. */
export interface Session {
  books: Books;
  outbox: Outbox;
  shop: Shop;
  till: Till;
  tills: Till[];
  /** Those who work here now. Empty in a one-person shop. */
  staff: StaffMember[];
  language: Language;
  formats: Formats;
}

export const SessionContext = createContext<Session | null>(null);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (!session) throw new Error('No books are open');
  return session;
}

export function useFormats(): Formats {
  return useSession().formats;
}
