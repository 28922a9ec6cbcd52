import { allDifferent } from '@shared/input';
import { Refusal } from '@shared/refusal';
import { fold } from '@shared/search/search';
import type { Actor } from '@shared/shop/moment';
import { type Permission, staffSchema } from '@shared/staff/staff';
import { z } from 'zod';
import { command, guarded } from '../db/command';

/** There is always an owner while there are staff, so that nobody is locked out of the settings. */
export const saveStaff = guarded('owner', 'saveStaff', staffSchema, async (ledger, member) => {
  const active = [
    ...(await ledger.tables.staff.toArray()).filter(({ id }) => id !== member.id),
    member,
  ].filter(({ isActive }) => isActive);
  if (active.length > 0 && !active.some(({ role }) => role === 'owner')) throw new Refusal('needsOwner');
  if (!allDifferent(active.map(({ name }) => fold(name))))
    throw new Refusal('invalid', { field: 'name', problem: 'repeated' });
  await ledger.put('staff', [member]);
});

/** Writes nothing. It lets a screen or a call to the host ask for a role, and for approval, as a command does. */
export const permit = command(
  'permit',
  z.custom<Permission>(),
  async (ledger, permission): Promise<Actor> => {
    await ledger.require(permission);
    return ledger.context.actor;
  },
);
