import type { HostRequest } from '@shared/host/contract';
import type { WebContents } from 'electron';
import { SPOOL_TIME_LIMIT, runSpooler } from '../printing/queue';

const MICRONS_PER_MILLIMETRE = 1000;

type Job = HostRequest<'print'>;

async function printThroughCups(page: WebContents, { printer, width, height }: Job): Promise<void> {
  const pdf = await page.printToPDF({
    preferCSSPageSize: true,
    margins: { top: 0, bottom: 0, left: 0, right: 0 },
  });
  const media = `media=Custom.${Math.round(width)}x${Math.round(height)}mm`;
  await runSpooler(
    { file: 'lp', args: ['-d', printer, '-t', 'Tillbook', '-o', media, '-o', 'fit-to-page'] },
    pdf,
  );
}

function printThroughChromium(page: WebContents, { printer, width, height }: Job): Promise<void> {
  const pageSize = {
    width: Math.round(width * MICRONS_PER_MILLIMETRE),
    height: Math.round(height * MICRONS_PER_MILLIMETRE),
  };
  const silent = printer !== '';
  return new Promise((resolve, reject) => {
    // Chromium can fail without calling back, which would hold up every later job.
    if (silent) setTimeout(() => reject(new Error(printer)), SPOOL_TIME_LIMIT).unref();
    // With zero margins, Chromium would not scale the page to the printer's printable area.
    page.print(
      { silent, deviceName: printer, pageSize, margins: { marginType: 'printableArea' } },
      (printed, reason) => (printed ? resolve() : reject(new Error(reason))),
    );
  });
}

/** Prints the pages that the renderer has laid out. With no printer named, the system asks for one. */
export function printPage(page: WebContents, job: Job): Promise<void> {
  return job.printer !== '' && process.platform !== 'win32'
    ? printThroughCups(page, job)
    : printThroughChromium(page, job);
}
