/** What an import says about a file as a whole. `names` are headings, sheets, statuses or row numbers. */
export interface Notice {
  code:
    | 'accentsLost'
    | 'priceChosen'
    | 'stockChosen'
    | 'amountsScaled'
    | 'taxPutIn'
    | 'taxTakenOut'
    | 'priceNotConverted'
    | 'columnsLeftOut'
    | 'sheetsLeftOut'
    | 'rowsWithoutData'
    | 'stockIgnored'
    | 'notTracked'
    | 'salePrices'
    | 'taxUnknown'
    | 'taxAdded'
    | 'shippingUnknown'
    | 'statusesCounted'
    | 'statusesVoid'
    | 'noFees'
    | 'noStatus'
    | 'unknownItems';
  names: string[];
}

/** Whether a notice is purely informational. The others ask the user to check something. */
export function isPlainNotice({ code }: Notice): boolean {
  return [
    'columnsLeftOut',
    'rowsWithoutData',
    'salePrices',
    'taxAdded',
    'statusesCounted',
    'statusesVoid',
  ].includes(code);
}

/** Saving as ANSI turns each letter that the code page lacks into a question mark. URLs have real ones, so skip them. */
export function hasLostAccents(text: string): boolean {
  return text.includes('?') && !/[/=]/.test(text) && /\?\p{L}|\p{L}\? \p{Ll}*\?|\p{L}\? \p{Ll}/u.test(text);
}
