import type { ResolvedOptions } from '../../core/model/options';
import { StandardResolver } from '../../resolvers/standard-resolver';
import { DEFAULT_SETTINGS } from './default-settings';

export const DEFAULT_OPTIONS: ResolvedOptions = { resolver: StandardResolver, ...DEFAULT_SETTINGS };
