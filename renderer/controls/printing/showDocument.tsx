import { found } from '@shared/refusal';
import type { AnyPaper } from '../../documents/pdf/model';
import type { Printable } from '../../documents/printables';
import { usePreferences } from '../../host/preferences';
import { openDialog } from '../dialogs';
import { DocumentDialog, type NextStep } from './DocumentDialog';

/**
 * The dialog opens this many milliseconds late, so that the PDF worker gets the document first and works while the
 * dialog renders.
 */
const HEAD_START = 8;

export function showDocument<Size extends AnyPaper>(printable: Printable<Size>, nextStep?: NextStep): void {
  const { paper: usual } = usePreferences.getState();
  const paper = printable.papers.find((size) => size === usual) ?? found(printable.papers[0]);
  const first = { paper, pdf: printable.render(paper) };
  // Ignore the rejection here, because the preview shows the error.
  first.pdf.catch(() => undefined);
  setTimeout(
    () => openDialog(<DocumentDialog printable={printable} first={first} nextStep={nextStep} />),
    HEAD_START,
  );
}
