// classpack on the very classes that class-transformer gets.
import { ContractlessStandardResolver, MessagePackSerializer, t } from 'classpack';
import { declareDtos } from './transformer.mjs';

export function withDtos() {
  const serializer = new MessagePackSerializer({ resolver: ContractlessStandardResolver });
  return (data, shape) => {
    const { value, Root = t.any } = declareDtos(data, shape);
    const typeOf = ({ kind, item }) => (item ? t[kind](typeOf(item)) : Root);
    const type = typeOf(shape);
    return { encode: () => serializer.serialize(value, type), decode: (bytes) => serializer.deserialize(bytes, type) };
  };
}
