// The module that `classpack generate` writes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runCommand } from '../command.mjs';
import { scratchFolder } from '../scratch.mjs';
import { instantiate } from './classes.mjs';
import { modelModule } from './model-source.mjs';

export function aheadOfTime() {
  return async (message, messageShape) => {
    // The module takes only classes, so a list goes inside one.
    const isObject = messageShape.kind === 'object';
    const data = isObject ? message : { items: message };
    const shape = isObject ? messageShape : { kind: 'object', fields: [{ name: 'items', shape: messageShape }] };

    const folder = scratchFolder();
    const [modelsPath, codecsPath] = [join(folder, 'models.mjs'), join(folder, 'codecs.mjs')];
    const { nameOf, source } = modelModule();
    const rootName = nameOf(shape);
    writeFileSync(modelsPath, source());
    runCommand(['generate', modelsPath, '--output', codecsPath]);

    const models = await import(pathToFileURL(modelsPath));
    const { serialize, deserialize } = await import(pathToFileURL(codecsPath));
    const [value, Root] = [instantiate(data, shape, (own) => models[nameOf(own)]), models[rootName]];
    return { expected: data, encode: () => serialize(value, Root), decode: (bytes) => deserialize(bytes, Root) };
  };
}
