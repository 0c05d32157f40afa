import type { Correction } from './differences';

/**
 * The results that differ from a release on purpose. Keep each entry as narrow as it can be.
 * An entry that matches nothing fails the run. For example:
 *
 *     {
 *       why: 'A getter-only list was dropped in silence. Writing now refuses it.',
 *       checks: ['bytes', 'archive bytes'],
 *       features: ['getter-only list'],
 *       text: /has no setter/,
 *     }
 */
export const CORRECTIONS: Correction[] = [];
