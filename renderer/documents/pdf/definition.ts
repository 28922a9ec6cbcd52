import pdfMake from 'pdfmake/build/pdfmake';
import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces';
import { toBase64 } from '../../host/base64';
import { bookLayout } from './book';
import { FONTS, fileNameOf, fontFilesFor, withFallbackFonts } from './fonts';
import type { PdfJob } from './model';
import { rollLayout } from './roll';
import { sheetLayout } from './sheet';

pdfMake.setFonts(FONTS);

const loaded = new Set<string>();

async function loadFont(url: string): Promise<void> {
  if (loaded.has(url)) return;
  const response = await fetch(url);
  if (!response.ok) throw new Error(`Cannot load ${url}`);
  pdfMake.addVirtualFileSystem({ [fileNameOf(url)]: await toBase64(await response.blob()) });
  loaded.add(url);
}

async function layoutOf(job: PdfJob): Promise<TDocumentDefinitions> {
  // The barcode library is large, and only labels need it.
  if (job.kind === 'labels') return (await import('./labels')).labelLayout(job.labels, job.paper);
  if (job.kind === 'priceLabels')
    return (await import('./priceLabels')).priceLabelLayout(job.labels, job.paper, job.skipped);
  if (job.kind === 'book') return bookLayout(job.model);
  if (job.kind === 'sheets') {
    // Each sheet goes to a different recipient, so the sheets get no page numbers.
    const sheets = job.models.map((model) =>
      sheetLayout({ ...model, ...(job.models.length > 1 && { pageLabel: '' }) }, job.paper),
    );
    const content = sheets.map((sheet, index): Content => ({
      stack: [sheet.content],
      pageBreak: index > 0 ? 'before' : undefined,
    }));
    return { ...sheets[0], header: undefined, content };
  }
  const { model, paper } = job;
  const layout = paper === 'A4' || paper === 'A5' ? sheetLayout(model, paper) : rollLayout(model, paper);
  return {
    ...layout,
    info: { title: `${model.title} ${model.number}`, author: model.seller.name, creator: 'Tillbook' },
  };
}

/** Builds the pdfmake document definition, and loads the fonts that it needs. */
export async function definitionOf(job: PdfJob): Promise<TDocumentDefinitions> {
  await Promise.all(fontFilesFor(JSON.stringify(job)).map(loadFont));
  return withFallbackFonts(await layoutOf(job));
}
