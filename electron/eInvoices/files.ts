import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { EInvoiceFiles } from '@shared/eInvoices/request';
import type { HostRequest } from '@shared/host/contract';
import { writeAtomically } from '../folder/files';

type Wanted = HostRequest<'readEInvoiceFiles'>;

/** The provider's PDF and XML of each e-invoice, kept in the data folder by year. */
export class EInvoiceFolder {
  constructor(private readonly dataFolder: string) {}

  /** Null unless both files are there. */
  read(wanted: Wanted): EInvoiceFiles | null {
    if (!existsSync(this.pathOf(wanted, 'xml')) || !existsSync(this.pathOf(wanted, 'pdf'))) return null;
    const read = (ending: string): string =>
      wanted.onlyKeep ? '' : readFileSync(this.pathOf(wanted, ending), 'base64');
    return { pdf: read('pdf'), xml: read('xml') };
  }

  keep(wanted: Wanted, { pdf, xml }: { pdf: Uint8Array; xml: Uint8Array }): void {
    writeAtomically(this.pathOf(wanted, 'xml'), xml);
    writeAtomically(this.pathOf(wanted, 'pdf'), pdf);
  }

  private pathOf({ book, mode, template, number }: Wanted, ending: string): string {
    const folder = book === 'shop' && mode === 'live' ? `20${number.slice(1, 3)}` : `${book}-test`;
    return join(this.dataFolder, 'e-invoices', folder, `${template.slice(0, 1)}${number}.${ending}`);
  }
}
