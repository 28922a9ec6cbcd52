import { Refusal } from '@shared/refusal';
import { MAX_HEADING_ROWS, type UploadLayout } from '@shared/shipping/uploadLayout';
import { learnLayout } from '@shared/shipping/uploadTemplate';
import { askOnce } from './SheetWorker';

const MAX_TEMPLATE_MB = 10;

/** Learns a carrier's upload layout from its blank template. */
export async function readTemplate(file: Blob): Promise<UploadLayout> {
  if (file.size > MAX_TEMPLATE_MB * 1024 * 1024)
    throw new Refusal('badTemplate', { context: 'size', limit: MAX_TEMPLATE_MB });
  return learnLayout(await askOnce('tops', { file, height: MAX_HEADING_ROWS }));
}
