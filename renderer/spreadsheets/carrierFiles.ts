import { Refusal } from '@shared/refusal';
import type { UploadCell } from '@shared/shipping/upload';
import { MAX_HEADING_ROWS, type UploadLayout } from '@shared/shipping/uploadLayout';
import { learnLayout } from '@shared/shipping/uploadTemplate';
import { SheetWorker } from './SheetWorker';

const MAX_TEMPLATE_MB = 10;
const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

async function inWorker<Result>(work: (worker: SheetWorker) => Promise<Result>): Promise<Result> {
  const worker = new SheetWorker();
  try {
    return await work(worker);
  } finally {
    worker.close();
  }
}

/** Learns a carrier's upload layout from its blank template. */
export async function readTemplate(file: Blob): Promise<UploadLayout> {
  if (file.size > MAX_TEMPLATE_MB * 1024 * 1024)
    throw new Refusal('badTemplate', { context: 'size', limit: MAX_TEMPLATE_MB });
  return learnLayout(await inWorker((worker) => worker.ask('tops', { file, height: MAX_HEADING_ROWS })));
}

export async function uploadWorkbook(sheetName: string, cells: UploadCell[][]): Promise<Blob> {
  return new Blob([await inWorker((worker) => worker.ask('workbook', { sheetName, cells }))], { type: XLSX });
}
