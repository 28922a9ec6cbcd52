import { openDialog } from '../controls/dialogs';
import { DocumentDialog } from './DocumentDialog';
import type { Printable } from './printables';

export function showDocument(printable: Printable): void {
  openDialog((close) => <DocumentDialog printable={printable} onClose={close} />);
}
