import type { Context } from '../model/context';
import { isStruct } from '../model/library-types';
import { type CsType, identityOf, showType } from '../model/program';
import { argumentOf, attributeOf, type Declared, SourceError } from '../read/syntax';
import { type Code, mark, type Role } from './code';

/** A type of the sources that gets a declaration in the output. */
export interface Entity {
  readonly index: number;
  readonly type: CsType;
  /** The class that it extends in the output. */
  parent?: Entity | undefined;
  /** Each statement has {@link EXPORT} where the keyword belongs. */
  code: Code;
}

/** A name that cannot be declared as it is gets its export in a statement of its own. */
export const EXPORT = '\x02';

const MAX_GENERIC_DEPTH = 8;

export class Entities {
  /** Grows while it is worked through, as types reach others. */
  readonly all: Entity[] = [];
  private readonly byIdentity = new Map<string, Entity>();

  constructor(private readonly context: Context) {}

  of(type: CsType): Entity {
    const identity = this.context.settings.trustNullable
      ? JSON.stringify(shapeOf(type))
      : identityOf(this.erased(type));
    const known = this.byIdentity.get(identity);
    if (known) return known;
    if (depthOf(type) > MAX_GENERIC_DEPTH) {
      const { site, name } = type.declaration!;
      throw new SourceError(site, `${name} holds itself with ever longer arguments, as in ${showType(type)}`);
    }
    const entity = {
      index: this.all.length,
      type: this.context.settings.trustNullable ? type : this.erased(type),
      code: '',
    };
    this.all.push(entity);
    this.byIdentity.set(identity, entity);
    return entity;
  }

  refer(type: CsType, role: Role = 'name'): Code {
    return mark({ entity: this.of(type).index, role });
  }

  /** To .NET, `Box<string?>` is `Box<string>`. */
  private erased(type: CsType): CsType {
    const nullability = isStruct(type) ? type.nullability : undefined;
    return { ...type, nullability, args: type.args.map((arg) => this.erased(arg)) };
  }
}

function shapeOf({ id, args }: CsType): unknown {
  return [id, args.map((arg) => [shapeOf(arg), arg.nullability === 'marked' || (!!arg.nullability && !isStruct(arg))])];
}

function depthOf({ args }: CsType): number {
  return 1 + Math.max(0, ...args.map(depthOf));
}

export function docOf(declared: Declared, within: CsType, { constants }: Context): string[] {
  const obsolete = attributeOf(declared, 'Obsolete');
  const reason = obsolete && argumentOf(obsolete, 'message', 0);
  const text = reason && constants.evaluate(reason, within)?.value;
  return [...declared.doc, ...(obsolete ? [`@deprecated ${text ?? ''}`.replace(/\s+/g, ' ').trim()] : [])];
}
