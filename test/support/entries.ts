import { JOURNAL_VERSION, seal } from '@shared/journal/entry';

/** Appends to the shop's own journal until it has this many entries. */
export function appendEntries(dataFolder, entries: number) {
  const { own } = dataFolder.get('shop');
  for (let count = own.head.sequence; count < entries; count += 1) {
    const writes = [{ table: 'orders', put: [{ id: `order${count}`, note: 'Chị Lan' }], remove: [] }];
    own.append(
      seal({
        version: JOURNAL_VERSION,
        sequence: count + 1,
        previous: own.head.hash,
        commandId: `c${count}`,
        till: own.till,
        at: '2026-01-01T00:00:00.000Z',
        actor: { type: 'admin' },
        command: 'test',
        writes,
      }).line,
    );
  }
}
