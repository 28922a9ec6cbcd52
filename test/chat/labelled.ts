/**
 * A message and what it means. The messages are model-written and model-labelled, and the people and
 * phone numbers are made up.
 *
 * A field that the message does not give is empty. A ward that could be one of several lists them with
 * "|". Lines are "quantity variant", or "quantity product" when the variant is left open, joined by "; ".
 */
export type Labelled = readonly [
  text: string,
  name: string,
  nationalPhone: string,
  street: string,
  ward: string,
  province: string,
  lines: string,
];

export const HCM = 'Hồ Chí Minh';
export const HN = 'Hà Nội';
