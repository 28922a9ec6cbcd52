import { z } from 'zod';
import { idSchema } from '../input';

/** A picture never changes once stored, so a document that names its logo keeps it. */
export const imageSchema = z.object({
  id: idSchema,
  dataUrl: z
    .string()
    .max(1_500_000)
    .regex(/^data:image\/(png|jpeg);base64,[\w+/=]+$/),
});

export type Image = z.output<typeof imageSchema>;
