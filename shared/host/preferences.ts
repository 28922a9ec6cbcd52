import { z } from 'zod';
import { PRICE_LABEL_PAPERS } from '../catalogue/priceLabels';
import { LANGUAGES } from '../shop/shop';

export const PAPERS = ['A4', 'A5', '80mm', '58mm'] as const;
export type Paper = (typeof PAPERS)[number];

export const PRINTER_DOTS = ['auto', '576', '512', '384', '360'] as const;

/** A host name or IPv4 address, with a port if it is not 9100. */
export const PRINTER_ADDRESS = /^[\w.-]+(:\d{1,5})?$/;

/** The real shop and the demo each have their own journal and database. */
export const bookSchema = z.enum(['shop', 'demo']);
export type Book = z.output<typeof bookSchema>;

/** How this computer is set up. None of it is part of the books, so a bad value falls back to the default. */
export const preferencesSchema = z.object({
  book: bookSchema.catch('shop'),
  language: z.enum(LANGUAGES).nullable().catch(null),
  colorScheme: z.enum(['auto', 'light', 'dark']).catch('auto'),
  paper: z.enum(PAPERS).catch('A5'),
  printer: z.string().max(300).catch(''),
  labelPaper: z.enum(PRICE_LABEL_PAPERS).catch('35x22'),
  labelPrinter: z.string().max(300).catch(''),
  /** An ESC/POS printer's address. All roll-paper printing goes to it. */
  networkPrinter: z.string().max(300).catch(''),
  /** An ESC/POS printer on USB, by its name among the system's printers. */
  usbPrinter: z.string().max(300).catch(''),
  /** The dots across that printer's head. With `auto` they follow from the paper. */
  printerDots: z.enum(PRINTER_DOTS).catch('auto'),
  cashDrawer: z.boolean().catch(false),
  printAfterSale: z.boolean().catch(false),
  /** What “Pay later” meant the last time that it was used for a customer. */
  laterIsOnAccount: z.boolean().catch(false),
  hidesFirstSteps: z.boolean().catch(false),
  checksForUpdates: z.boolean().catch(false),
  hiddenOrderColumns: z.array(z.string().max(30)).max(30).catch(['email', 'type', 'items']),
});

export type Preferences = z.output<typeof preferencesSchema>;
