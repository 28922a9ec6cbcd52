import type { Language, Shop, Till } from '@shared/shop/shop';
import type { StaffMember } from '@shared/staff/staff';
import { createContext, useContext } from 'react';
import type { Books } from '../books/db/books';
import type { Formats } from '../language/formats';
import { Outbox } from '../outbox/Outbox';

/** The open books, with the language and formats that the screens use. */
export interface Session {
  books: Books;
  outbox: Outbox;
  shop: Shop;
  till: Till;
  tills: Till[];
  /** The current staff. Empty in a one-person shop. */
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
