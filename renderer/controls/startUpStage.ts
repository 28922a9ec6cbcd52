import { create } from 'zustand';
import type { Books } from '../books/db/books';

export type Stage =
  | { stage: 'starting' | 'elsewhere' }
  | { stage: 'rebuilding' | 'stockingDemo'; done: number; total: number }
  | { stage: 'failed'; error: unknown }
  | { stage: 'open'; books: Books };

export const useStartUp = create<Stage>(() => ({ stage: 'starting' }));
