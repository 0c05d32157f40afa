// A base class that is not in the sources may have stored members, which would be lost.
import { SourceError } from '../read/syntax';
import type { Context } from './context';
import { isLibraryType } from './library-types';
import { type CsType, isInterface, type Program, showType, simpleName } from './program';

/** Those of .NET and its serializers that models commonly implement. */
const KNOWN_INTERFACES = new Set(
  `IAsyncDisposable ICloneable IComparable IComparer IConvertible IDataErrorInfo IDeserializationCallback IDisposable
  IEditableObject IEqualityComparer IEquatable IExtensibleDataObject IFormattable IMessagePackSerializationCallbackReceiver
  IMessagePackSerializationCallbacks INotifyCollectionChanged INotifyDataErrorInfo INotifyPropertyChanged
  INotifyPropertyChanging IParsable ISerializable ISerializationCallbackReceiver ISpanFormattable ISpanParsable
  IValidatableObject IXmlSerializable`.split(/\s+/),
);

/** The type and its base classes, the type first, all of which must be in the sources. */
export function sourceLineage(type: CsType, context: Context): CsType[] {
  const lineage = context.program.lineageOf(type).filter(({ declaration }) => declaration);
  const heir = lineage.at(-1)!;
  const { bases, firstBases, site } = heir.declaration!;
  const outside = context.program
    .basesOf(heir)
    .find((base, at) => firstBases.includes(bases[at]!) && mayHaveMembers(base, context));
  if (!outside) return lineage;
  const name = simpleName(outside);
  const cure = isInterface(outside)
    ? `if it is an interface, put "${name}": "interface"`
    : `if it has no stored members, put "${name}": "object"`;
  const reason = `cannot find ${name}, the base of ${showType(heir)}`;
  throw new SourceError(site, `${reason}. Add its file, or ${cure} in the --map file`);
}

function mayHaveMembers(base: CsType, { program, mapping }: Context): boolean {
  if (base.declaration || base.id === 'System.Object') return false;
  const entry = mapping.entryOf(base);
  if (entry?.kind === 'interface' || (entry?.kind === 'storedAs' && entry.type.text === 'object')) return false;
  if (!isInterface(base)) return true;
  return !isLibraryType(base.id) && !KNOWN_INTERFACES.has(simpleName(base)) && !isShownAsInterface(base, program);
}

/** Whether the sources list that name where C# allows no class. */
function isShownAsInterface(type: CsType, program: Program): boolean {
  return [...program.declarations.values()].some((declaration) => {
    const { bases, firstBases } = declaration;
    const isNamesake = (at: number): boolean => program.basesOf(program.open(declaration))[at]?.id === type.id;
    return bases.some(
      (base, at) => !firstBases.includes(base) && base.text.includes(simpleName(type)) && isNamesake(at),
    );
  });
}
