export {
  ArchiveError,
  ContractError,
  type ErrorCode,
  type ErrorDetails,
  ExtraDataError,
  FormatError,
  LimitError,
  MessagePackError,
  TruncatedError,
  TypeMismatchError,
  type ValidationErrorNode,
  ValidationFailedError,
  type ValidationFailure,
  VersionError,
} from '../core/errors';
export type { KeyOptions, MemberKey, ObjectOptions } from '../core/model/declarations';
export { t } from '../core/model/descriptors';
export type { Formatter, FormatterContext, Resolver, ResolverContext } from '../core/model/formatter';
export type {
  BytesExtension,
  CallOptions,
  ExtensionCodes,
  NamingPolicy,
  NestedExtension,
  ResolvedOptions,
  SerializerOptions,
} from '../core/model/options';
export { useClassTransformer } from '../core/model/transformer-stores';
export type { Accepted, Class, Descriptor, Infer, Type, TypeRef, UnionTag } from '../core/model/types';
export { Extension } from '../core/wire/extension';
export type { ByteInput } from '../core/wire/input';
export { MessagePackReader } from '../core/wire/reader';
export { Timestamp } from '../core/wire/timestamp';
export type { WireType } from '../core/wire/tokens';
export { type IntegerWidth, MessagePackWriter } from '../core/wire/writer';

export { AfterDeserialize, BeforeSerialize } from '../decorators/hooks';
export { IgnoreMember } from '../decorators/ignore-member';
export { Key } from '../decorators/key';
export { MessagePackFormatter } from '../decorators/message-pack-formatter';
export { MessagePackObject } from '../decorators/message-pack-object';
export { Migrate } from '../decorators/migrate';
export { SerializationConstructor } from '../decorators/serialization-constructor';
export { Union, UnionCase } from '../decorators/union';
export { unregister } from '../decorators/unregister';
export { Use } from '../decorators/use';

export { IgnoreFormatter } from '../formatters/ignore';
export { type Surrogate, surrogateFormatter } from '../formatters/surrogate';
export { UnknownUnionCase } from '../formatters/union/unknown-union-case';

export { AttributeResolver } from '../resolvers/attribute-resolver';
export { BuiltinResolver } from '../resolvers/builtin-resolver';
export { type CompositeParts, CompositeResolver } from '../resolvers/composite-resolver';
export { ContractlessResolver } from '../resolvers/contractless-resolver';
export { ContractlessStandardResolver } from '../resolvers/contractless-standard-resolver';
export { EnumAsStringResolver } from '../resolvers/enum-as-string-resolver';
export { EnumResolver } from '../resolvers/enum-resolver';
export { GenericResolver } from '../resolvers/generic-resolver';
export { ObjectResolver } from '../resolvers/object-resolver';
export { StandardResolver } from '../resolvers/standard-resolver';
export { TypelessContractlessStandardResolver } from '../resolvers/typeless-contractless-standard-resolver';
export { TypelessResolver } from '../resolvers/typeless-resolver';
export { UnionResolver } from '../resolvers/union-resolver';

export { clone, deserialize, deserializeAsync, serialize } from './serializer/functions';
export { deserializeEither } from './json/either';
export { fromJson } from './json/from-json';
export { getJsonSchema, type JsonSchema } from './json/json-schema';
export type { EitherOptions, JsonOptions } from './json/options';
export { serializeJson } from './json/serialize-json';
export { toJson } from './json/to-json';
export { MessagePackSerializer } from './serializer/serializer';
export { Typeless } from './serializer/typeless';
export type * from './partial';
export type * from './streams';
