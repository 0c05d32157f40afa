// JSON to and from classes with keys. Like its peer, it ends and starts with UTF-8.
import * as classpack from 'classpack';
import { declareModel } from './classpack.mjs';

const { deserializeEither, serialize, serializeJson, toJson } = classpack;

function jsonText(write) {
  return (data, shape) => {
    const model = declareModel();
    const [value, type] = [model.instantiate(data, shape), model.typeOf(shape)];
    return { encode: () => Buffer.from(write(value, type)), decode: (bytes) => deserializeEither(bytes, type) };
  };
}

export function jsonWriter() {
  if (!serializeJson) throw new Error('serializeJson is missing');
  return jsonText(serializeJson);
}

export function jsonReader() {
  return jsonText((value, type) => toJson(serialize(value, type), type));
}
