import { type Tally, combineTallies } from '@shared/orders/tallies';
import { Ledger } from '../db/ledger';

export async function addTallies(
  ledger: Ledger,
  added: readonly Tally[],
  subtracted: readonly Tally[] = [],
): Promise<void> {
  const changes = combineTallies(added, subtracted).filter(({ counts }) => Object.keys(counts).length > 0);
  const stored = await ledger.tables.tallies.bulkGet(changes.map(({ id }) => id));
  await ledger.put('tallies', combineTallies([...stored.filter((tally) => tally !== undefined), ...changes]));
}
