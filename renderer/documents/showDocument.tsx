import { openDialog } from '../controls/dialogs';
import { DocumentDialog } from './DocumentDialog';
import type { AnyPaper } from './pdf/model';
import type { Printable } from './printables';

export function showDocument<Size extends AnyPaper>(printable: Printable<Size>): void {
  openDialog((close) => <DocumentDialog printable={printable} onClose={close} />);
}
