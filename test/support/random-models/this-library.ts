import * as classpack from 'classpack';
import * as archive from 'classpack/archive';
import { NerdbankResolver } from 'classpack/dotnet';
import { build } from './build';
import type { Model } from './spec';

const library = { ...classpack, ...archive, NerdbankResolver };

/** Builds a model against the library under test. */
export const buildHere = (model: Model, overrides?: classpack.SerializerOptions) => build(model, library, overrides);
