import { namedClasses, type ObjectOptions } from '../core/model/declarations';
import { isObject } from '../core/values';
import { type AnyClassDecorator, decoratedClass, decorator, misplaced } from './site';

const OPTION_NAMES: readonly (keyof ObjectOptions)[] = [
  'keyAsPropertyName',
  'typeName',
  'aliases',
  'keepUnknown',
  'construct',
  'partial',
  'version',
  'versionKey',
  'retiredKeys',
];
const LIST_OPTIONS = ['aliases', 'retiredKeys'] as const;

/** Marks a class as stored by its `@Key` members. Subclasses inherit the options, except `typeName` and `aliases`. */
export function MessagePackObject(options: ObjectOptions = {}): AnyClassDecorator {
  return decorator((site) => {
    const target = decoratedClass(site, 'MessagePackObject');
    if (!isObject(options))
      throw misplaced(site, '@MessagePackObject takes an object, as in { keyAsPropertyName: true }');
    const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name as keyof ObjectOptions));
    if (unknown)
      throw misplaced(site, `@MessagePackObject has no option ${unknown}. It has ${OPTION_NAMES.join(', ')}`);
    if (options.aliases && options.typeName === undefined) throw misplaced(site, 'aliases need a typeName. Add one');
    if (![undefined, 'new', 'skip', 'props'].includes(options.construct))
      throw misplaced(site, "construct must be 'new', 'skip' or 'props'");
    const notAList = LIST_OPTIONS.find((name) => !Array.isArray(options[name] ?? []));
    if (notAList) throw misplaced(site, `${notAList} must be a list. Put it in brackets`);
    site.declaration.options = options;
    if (options.typeName !== undefined) namedClasses.push(target);
  });
}
