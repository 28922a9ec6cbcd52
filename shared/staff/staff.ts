import { z } from 'zod';
import { idSchema, requiredText } from '../input';
import { HOUR, SECOND } from '../online/timing';

export const ROLES = ['owner', 'manager', 'cashier'] as const;
export type Role = (typeof ROLES)[number];

export type Permission =
  'refund' | 'price' | 'discount' | 'stock' | 'catalogue' | 'reports' | 'money' | 'settings' | 'owner';

/** The actor id for an admin token's requests. The owner made the token, so it has the owner's permissions. */
export const API_ACTOR = 'api';

export const DISCOUNT_LIMIT = '10';
export const IDLE_MINUTES = 5;

/** PBKDF2-SHA-256, in hexadecimal. */
const hashedSchema = z.object({ salt: z.string(), rounds: z.number().int(), hash: z.string() });
export type Hashed = z.output<typeof hashedSchema>;

export const staffSchema = z.object({
  id: idSchema,
  name: requiredText(60),
  role: z.enum(ROLES),
  pin: hashedSchema,
  /** The hash of an owner's recovery code, for a forgotten PIN. */
  recovery: hashedSchema.nullable().default(null),
  isActive: z.boolean().default(true),
});
export type StaffMember = z.output<typeof staffSchema>;

export function mayDo({ role, isActive }: StaffMember, permission: Permission): boolean {
  return isActive && (role === 'owner' || (role === 'manager' && permission !== 'owner'));
}

const FREE_TRIES = 5;

/** How long someone must wait after so many wrong PINs in a row: from 30 seconds, doubling, up to an hour. */
export function lockOut(failures: number): number {
  return failures < FREE_TRIES ? 0 : Math.min(HOUR, 30 * SECOND * 2 ** (failures - FREE_TRIES));
}
