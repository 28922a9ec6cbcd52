import { successionSchema } from '@shared/host/backups';
import { idSchema, optionalText } from '@shared/input';
import { Refusal, found } from '@shared/refusal';
import { drawerOf, prefixSchema } from '@shared/shop/shop';
import { z } from 'zod';
import { command, guarded } from '../db/command';
import { holderOf } from '../db/holds';
import { Ledger } from '../db/ledger';

/** A prefix is free if no till has ever numbered with it. */
async function requireFreePrefix({ tables }: Ledger, prefix: string): Promise<void> {
  if ((await tables.tills.toArray()).some((till) => till.prefix === prefix))
    throw new Refusal('prefixTaken', { prefix });
}

/** The highest number of each kind and mode that any till in the books has taken with a prefix. */
async function numbersTaken({ tables }: Ledger, prefix: string): Promise<[string, number][]> {
  const tills = (await tables.tills.toArray()).filter((till) => till.prefix === prefix);
  return (await tables.series.toArray()).flatMap(({ id, last }): [string, number][] => {
    const till = tills.find((other) => id.startsWith(`${other.id}|`));
    return till ? [[id.slice(till.id.length + 1), last]] : [];
  });
}

/**
 * Registers this computer as a till in books that it has joined or restored. After a restore it replaces the till that
 * made the backup, and continues this computer's document numbers if they could be read from its journal.
 */
export const enterTill = command(
  'enterTill',
  z.object({
    prefix: prefixSchema,
    name: optionalText(60).default(''),
    succession: successionSchema.nullable(),
  }),
  async (ledger, { prefix, name, succession }) => {
    const { tables, context } = ledger;
    if (await tables.tills.get(context.till)) throw new Refusal('alreadySetUp');
    if (succession?.series && succession.prefix === prefix) {
      const last = new Map<string, number>();
      for (const [key, number] of [
        ...Object.entries(succession.series),
        ...(await numbersTaken(ledger, prefix)),
      ])
        last.set(key, Math.max(number, last.get(key) ?? 0));
      await ledger.put(
        'series',
        [...last].map(([key, number]) => ({ id: `${context.till}|${key}`, last: number, after: number })),
      );
    } else await requireFreePrefix(ledger, prefix);

    const earlier = succession ? await tables.tills.get(succession.of) : undefined;
    await ledger.put('tills', [
      {
        id: context.till,
        prefix,
        name: name || earlier?.name,
        isJoiner: true,
        drawer: earlier && drawerOf(earlier),
      },
    ]);
    if (earlier) await ledger.put('tills', [{ ...earlier, heir: context.till }]);
    for (const erasure of succession?.erasures ?? [])
      if (!(await tables.erasures.get(erasure.id))) await ledger.erase(erasure);
  },
);

export const nameTill = guarded(
  'settings',
  'nameTill',
  z.object({ tillId: idSchema, name: optionalText(60) }),
  async (ledger, { tillId, name }) =>
    ledger.put('tills', [{ ...found(await ledger.tables.tills.get(tillId)), name }]),
);

/** Hands the hold on a subject to another till. That till holds it once this entry reaches the hub. */
export const giveHold = command(
  'giveHold',
  z.object({ subjectId: z.string(), to: idSchema }),
  async (ledger, { subjectId, to }) => {
    const asker = await ledger.tables.tills.get(to);
    const holder = await holderOf(ledger.tables, await ledger.tables.tills.toArray(), subjectId);
    if (asker && !asker.heir && holder?.id === ledger.context.till)
      await ledger.put('holds', [
        { id: subjectId, till: to, turn: ((await ledger.tables.holds.get(subjectId))?.turn ?? 0) + 1 },
      ]);
  },
);

/** Takes over all holds of a till that is out of service. The hub must have closed that till first. */
export const releaseTill = guarded(
  'owner',
  'releaseTill',
  z.object({ tillId: idSchema }),
  async (ledger, { tillId }) =>
    ledger.put('tills', [{ ...found(await ledger.tables.tills.get(tillId)), heir: ledger.context.till }]),
);
