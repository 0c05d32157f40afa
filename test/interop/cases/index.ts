import type { Library } from '../fixture-files';
import { BUILTINS } from './builtins';
import type { Cases } from './case';
import { EXTENSIONS } from './extensions';
import { NERDBANK } from './nerdbank';
import { OBJECTS } from './objects';
import { NUMPY, PYTHON, RUBY } from './python-and-ruby';
import { READINGS } from './reading';
import { TYPELESS } from './typeless';

export const CASES: Record<Library, Cases> = {
  'messagepack-csharp': { ...OBJECTS, ...BUILTINS, ...TYPELESS, ...EXTENSIONS, ...READINGS },
  nerdbank: NERDBANK,
  python: PYTHON,
  numpy: NUMPY,
  ruby: RUBY,
};
