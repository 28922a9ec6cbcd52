import { MINUTE } from '@shared/online/timing';
import { IDLE_MINUTES, type Permission, type StaffMember, mayDo } from '@shared/staff/staff';
import { useEffect } from 'react';
import { useStore } from 'zustand';
import { Books } from '../../books/db/books';
import { useSession } from '../../controls/session';

export function signIn(books: Books, member: Pick<StaffMember, 'id' | 'name'> | null): void {
  books.state.setState({
    actor: member ? { type: 'admin', id: member.id, name: member.name } : { type: 'admin' },
  });
}

/** Who is at the till. `isLocked` is never true in a shop with no staff. */
export function useSignedIn(): {
  member: StaffMember | undefined;
  isLocked: boolean;
  may: (permission: Permission) => boolean;
} {
  const { books, staff } = useSession();
  const actorId = useStore(books.state, ({ actor }) => actor.id);
  const member = staff.find(({ id }) => id === actorId);
  return {
    member,
    isLocked: staff.length > 0 && !member,
    may: (permission) => (member ? mayDo(member, permission) : staff.length === 0),
  };
}

export function useIdleLock(): void {
  const { books, shop, staff } = useSession();
  const { idleMinutes = IDLE_MINUTES } = shop;
  const hasStaff = staff.length > 0;
  useEffect(() => {
    if (!hasStaff || idleMinutes === 0) return undefined;
    const stop = new AbortController();
    let timer: ReturnType<typeof setTimeout>;
    const restart = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => signIn(books, null), idleMinutes * MINUTE);
    };
    for (const name of ['keydown', 'pointerdown', 'wheel'])
      window.addEventListener(name, restart, { capture: true, passive: true, signal: stop.signal });
    restart();
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [books, hasStaff, idleMinutes]);
}
