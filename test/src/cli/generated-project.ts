import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildPackage, node, scratchFolder } from '../../support/programs';
import { classpack } from './command';

const scratch = scratchFolder();
beforeAll(buildPackage);

const IMPORTS = `AfterDeserialize, BeforeSerialize, IgnoreMember, Key, MessagePackFormatter, MessagePackObject,
  MessagePackSerializer, SerializationConstructor, t, UnionCase`;

export const ORDER = `export class Order { id = 7; note = 'a'; }
Key(0, t.int32)(Order.prototype, 'id');
Key(1, t.string)(Order.prototype, 'note');
MessagePackObject()(Order);`;

/** A folder with models.mjs, and the means to generate codecs.mjs and to use both. */
export function project(source = ORDER) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  const [models, output] = [join(folder, 'models.mjs'), join(folder, 'codecs.mjs')];
  const edit = (text: string) => writeFileSync(models, `import { ${IMPORTS} } from 'classpack';\n${text}`);
  edit(source);
  const generate = (...flags: string[]) => classpack(['generate', models, '--output', output, ...flags]);
  /** What the body returns, or the message that it throws. */
  async function use(body: string) {
    const program = `import * as models from './models.mjs';
      import { deserialize, serialize } from './codecs.mjs';
      import { t } from 'classpack';
      const { Order } = models, hex = (bytes) => Buffer.from(bytes).toString('hex');
      try { console.log(await (async () => { ${body} })()); } catch (error) { console.log(error.message); }`;
    writeFileSync(join(folder, 'main.mjs'), program);
    return (await node(['--disallow-code-generation-from-strings', join(folder, 'main.mjs')])).trim();
  }
  return { folder, models, output, edit, generate, use, text: () => readFileSync(output, 'utf8') };
}
