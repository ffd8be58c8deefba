import { GcrError } from '../../model/errors.ts';
import type { Inspector } from './inspection.ts';

export const inspector: Inspector = {
  inspect: () => Promise.reject(new GcrError('this check is not built yet', { next: 'Leave it out with --only.' })),
};
