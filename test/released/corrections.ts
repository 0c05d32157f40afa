import type { Correction } from './differences';

/**
 * The results that differ from a release on purpose. Keep each entry as narrow as it can be.
 * An entry that matches nothing fails the run.
 */
export const CORRECTIONS: Correction[] = [
  {
    why: 'A contractless class was opaque to the schema, so changes to it went unchecked. It is now described.',
    checks: ['snapshot'],
    text: /was .*"opaque","name":"contractless"/,
  },
  {
    why: 'The schema lacked the classes that typeless values may hold.',
    checks: ['snapshot'],
    text: /was .*\}\}(,"encoding":\{[^}]*\}\}?)? and is .*"Class\d+(V1)?":\{"kind":"object"/,
  },
  {
    why: 'The schema lacked typeless names, and the names of conversions and of our own layouts.',
    checks: ['snapshot'],
    text: /and is .*"(typeless":\[|via":\[|builtIn":\{)/,
  },
  {
    why: 'toJson did not see into contractless classes, so an instance with int keys could come back as an array.',
    checks: ['toJson'],
    features: ['contractless', 'int keys'],
    text: /and is .*\{/,
  },
  {
    why: 'An instance that a hook or a factory made could break its rules unnoticed. It is now validated.',
    checks: ['reading', 'reading JSON'],
    text: /found: \S+ breaks min$/,
  },
  {
    why: 'A typeless bigint or bin came back from JSON as a number or a string. toJson now gives it its type.',
    checks: ['toJson'],
    features: ['typeless'],
    text: /and is .*\{"\$type":"System\.(U?Int64|Byte\[\])"/,
  },
  {
    why: 'Null came back as a default that depends on another argument. Writing now refuses it.',
    checks: ['bytes'],
    features: ['dependent default'],
    text: /would come back as its initializer/,
  },
];
