import { namedClasses, type ObjectOptions } from '../core/model/declarations';
import { type AnyClassDecorator, decoratedClass, decorator, misplaced } from './site';

const OPTION_NAMES: readonly (keyof ObjectOptions)[] = [
  'keyAsPropertyName',
  'typeName',
  'aliases',
  'keepUnknown',
  'version',
  'versionKey',
  'retiredKeys',
];

/** Marks a class as stored by its `@Key` members. Subclasses inherit the options, except `typeName` and `aliases`. */
export function MessagePackObject(options: ObjectOptions = {}): AnyClassDecorator {
  return decorator((site) => {
    const target = decoratedClass(site, 'MessagePackObject');
    const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name as keyof ObjectOptions));
    if (unknown)
      throw misplaced(site, `@MessagePackObject has no option ${unknown}. It has ${OPTION_NAMES.join(', ')}`);
    if (options.aliases && options.typeName === undefined) throw misplaced(site, 'aliases need a typeName. Add one');
    site.declaration.options = options;
    if (options.typeName !== undefined) namedClasses.push(target);
  });
}
