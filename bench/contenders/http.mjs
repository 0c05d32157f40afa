// What a server does with JSON, short of the network. Both contenders pay for the runtime's Request and Response.
import { instanceToPlain, plainToInstance } from 'class-transformer';
import { createResponse, readBody } from 'classpack/http';
import { declareModel } from './classpack.mjs';
import { declareDtos } from './transformer.mjs';

const ADDRESS = 'http://localhost/';
const JSON_TYPE = 'application/json';

const post = (body) => new Request(ADDRESS, { method: 'POST', headers: { 'content-type': JSON_TYPE }, body });

export function httpHelpers() {
  const request = new Request(ADDRESS, { headers: { accept: JSON_TYPE } });
  const options = { maxBytes: Infinity };
  return (data, shape) => {
    const model = declareModel();
    const [value, type] = [model.instantiate(data, shape), model.typeOf(shape)];
    return {
      isAsync: true,
      encode: () => createResponse(request, value, type).arrayBuffer(),
      decode: (bytes) => readBody(post(bytes), type, options),
    };
  };
}

export function httpTransformer() {
  return (data, shape) => {
    const { value, Root } = declareDtos(data, shape);
    return {
      isAsync: true,
      encode: () => Response.json(instanceToPlain(value)).arrayBuffer(),
      decode: async (bytes) => plainToInstance(Root, await post(bytes).json()),
    };
  };
}
