import pdfMake from 'pdfmake/build/pdfmake';
import type { TDocumentDefinitions, TFontFamilyTypes } from 'pdfmake/interfaces';
import { FONTS } from './fonts';

// What pdfmake's types leave out.
interface LaidOut {
  fontCache: Record<keyof typeof FONTS, Record<keyof TFontFamilyTypes, { font: object }>>;
}
const { sharedVirtualfs: files } = pdfMake as unknown as {
  sharedVirtualfs: { writeFileSync(name: string, font: object): void };
};

/** Parsing its fonts is half of an invoice's time, so they take the place of their files for the next document. */
function keepFonts({ fontCache }: LaidOut): void {
  for (const [family, styles] of Object.entries(fontCache))
    for (const [style, { font }] of Object.entries(styles))
      files.writeFileSync(
        FONTS[family as keyof typeof FONTS][style as keyof TFontFamilyTypes] as string,
        font,
      );
}

export async function bytesOf(definition: TDocumentDefinitions): Promise<Uint8Array<ArrayBuffer>> {
  const pdf = pdfMake.createPdf(definition);
  keepFonts((await pdf.getStream()) as unknown as LaidOut);
  return new Uint8Array(await pdf.getBuffer());
}
