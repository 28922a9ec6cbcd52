import { EMPTY_HEAD, type Heads, JOURNAL_VERSION, type SealedEntry, seal } from '@shared/journal/entry';
import { Refusal } from '@shared/refusal';
import type { z } from 'zod';
import type { Command } from './command';
import { tick } from './ids';
import { type CommandContext, Ledger } from './ledger';
import { commandRowOf, findCommand, journalRowOf } from './ownLines';
import type { Chunk, EarlierRows, Tables } from './schema';
import { PERSONAL_FIELDS } from './tables';

export interface Entering {
  context: CommandContext;
  /** The last entry of each journal that is in the database. */
  heads: Heads;
  /** False when the command's id was made just now, so that it cannot have run before. */
  mayBeRepeat: boolean;
  request: string | undefined;
  earlierRows(): EarlierRows;
}

export interface Entered<Result> {
  result: Result;
  /** Null when the command changed nothing, or had run before. */
  sealed: SealedEntry | null;
  chunks: Chunk[];
}

/** Runs a command inside its transaction, and seals what it wrote as this till's next entry. */
export async function enter<Schema extends z.ZodType, Result>(
  tables: Tables,
  definition: Command<Schema, Result>,
  input: z.output<Schema>,
  entering: Entering,
): Promise<Entered<Result>> {
  const { context, heads, mayBeRepeat, request } = entering;
  const { [context.till]: head = EMPTY_HEAD, ...others } = heads;
  const ledger = new Ledger(tables, context, head);
  const run = async (): Promise<Entered<Result>> => {
    const [earlier] = await Promise.all([
      mayBeRepeat ? findCommand(tables, context.commandId) : undefined,
      ledger.require(null),
      ledger.readAhead(),
    ]);
    if (earlier && earlier.request !== request) throw new Refusal('keyReused');
    if (earlier) return { result: earlier.result as Result, sealed: null, chunks: [] };

    const result = await definition.run(ledger, input);
    const clock = tick();
    const writes = await ledger.close(clock);
    if (writes.length === 0) return { result, sealed: null, chunks: [] };

    const sealed = seal(
      {
        version: JOURNAL_VERSION,
        sequence: head.sequence + 1,
        previous: head.hash,
        ...context,
        actor: { ...context.actor },
        clock,
        seen: Object.fromEntries(Object.entries(others).map(([till, other]) => [till, other.sequence])),
        command: definition.name,
        request,
        result: definition.anonymize ? definition.anonymize(result) : result,
        writes,
      },
      PERSONAL_FIELDS,
    );
    const [chunks] = await Promise.all([
      ledger.written(),
      tables.journal.add(journalRowOf(sealed)),
      tables.commands.add(commandRowOf(sealed)),
    ]);
    await tables.local.put({ hash: sealed.hash, rows: entering.earlierRows() }, 'undo');
    return { result, sealed, chunks };
  };
  return run().catch(async (error: unknown) => {
    // Wait for pending writes, or each of them would report the rollback as a separate error.
    await ledger.written();
    throw error;
  });
}
