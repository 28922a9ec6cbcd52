import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { move, namesIn, sha256, writeAtomically } from './files';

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
    const name = sha256(content).slice(0, 16);
    writeAtomically(join(this.folder, name + UNSEEN), content);
  }

  list(): string[] {
    return this.unseen().flatMap((path) => readFileSync(path, 'utf8').split('\n').filter(Boolean));
  }

  dismiss(): void {
    for (const path of this.unseen()) move(path, `${path.slice(0, -UNSEEN.length)}.jsonl`);
  }

  paths(): string[] {
    return namesIn(this.folder).map((name) => join(this.folder, name));
  }

  private unseen(): string[] {
    return this.paths().filter((path) => path.endsWith(UNSEEN));
  }
}
