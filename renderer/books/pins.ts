import { bytesToHex } from '@noble/hashes/utils.js';
import { SECOND } from '@shared/online/timing';
import { Refusal } from '@shared/refusal';
import { compact } from '@shared/search/search';
import { type Hashed, type StaffMember, lockOut } from '@shared/staff/staff';
import { Books } from './db/books';
import { readLocal } from './db/local';

const ROUNDS = 600_000;
const PIN = /^\d{4,12}$/;

/** No 0, O, 1 or I, which are misread from paper. */
const CODE_LETTERS = '23456789ABCDEFGHJKLMNPQRSTUVWXYZ';

async function derive(secret: string, salt: string, rounds: number): Promise<string> {
  const encoder = new TextEncoder();
  const key = await crypto.subtle.importKey('raw', encoder.encode(secret), 'PBKDF2', false, ['deriveBits']);
  const bits = await crypto.subtle.deriveBits(
    { name: 'PBKDF2', hash: 'SHA-256', salt: encoder.encode(salt), iterations: rounds },
    key,
    256,
  );
  return bytesToHex(new Uint8Array(bits));
}

async function hashed(secret: string): Promise<Hashed> {
  const salt = bytesToHex(crypto.getRandomValues(new Uint8Array(16)));
  return { salt, rounds: ROUNDS, hash: await derive(secret, salt, ROUNDS) };
}

export function hashPin(pin: string): Promise<Hashed> {
  if (!PIN.test(pin)) throw new Refusal('wrongPin', { context: 'format' });
  return hashed(pin);
}

export async function newRecoveryCode(): Promise<{ code: string; recovery: Hashed }> {
  const letters = [...crypto.getRandomValues(new Uint8Array(20))]
    .map((byte) => CODE_LETTERS[byte % CODE_LETTERS.length])
    .join('');
  return { code: letters.replace(/.{5}(?!$)/g, '$&-'), recovery: await hashed(compact(letters)) };
}

/** Refuses a wrong PIN or code. A try is counted before it is checked, so closing the app cannot take it back. */
export async function checkSecret(
  { db }: Books,
  member: StaffMember,
  kind: 'pin' | 'recovery',
  typed: string,
  now = Date.now(),
): Promise<void> {
  const key = `pin|${kind}|${member.id}` as const;
  const { failures, at } = (await readLocal(db, key)) ?? { failures: 0, at: 0 };
  const wait = lockOut(failures) - Math.max(0, now - at);
  if (now < at) await db.local.put({ failures, at: now }, key);
  if (wait > 0) throw new Refusal('lockedOut', { seconds: Math.ceil(wait / SECOND) });

  await db.local.put({ failures: failures + 1, at: now }, key);
  const stored = member[kind];
  if (!stored || (await derive(compact(typed), stored.salt, stored.rounds)) !== stored.hash)
    throw new Refusal('wrongPin', { context: kind });
  await db.local.bulkDelete([key, `pin|pin|${member.id}`]);
}
