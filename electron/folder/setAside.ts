import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from './files';

const UNSEEN = '.unseen.jsonl';

/**
 * Keeps entries that never reached the journal, such as one cut short by a crash. They are never deleted, and
 * are shown to the user until dismissed.
 */
export class SetAside {
  private readonly folder: string;

  constructor(bookFolder: string) {
    this.folder = join(bookFolder, 'set-aside');
  }

  /** The name comes from the content, so that a recovery that runs twice keeps one copy. */
  keep(content: string | Uint8Array): void {
    const name = createHash('sha256').update(content).digest('hex').slice(0, 16);
    writeAtomically(join(this.folder, name + UNSEEN), content);
  }

  list(): string[] {
    return this.unseen().flatMap((path) => readFileSync(path, 'utf8').split('\n').filter(Boolean));
  }

  dismiss(): void {
    for (const path of this.unseen()) renameSync(path, `${path.slice(0, -UNSEEN.length)}.jsonl`);
  }

  private unseen(): string[] {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : [];
    return names.filter((name) => name.endsWith(UNSEEN)).map((name) => join(this.folder, name));
  }
}
