import { fileURLToPath } from 'node:url';
import { misspellingsIn } from '../../src/services/checking/misspellings.ts';

export const misspellings = misspellingsIn(fileURLToPath(new URL('../../dist', import.meta.url)));
