// Writes rows as Parquet, a row group at a time.
import { setFlagsFromString } from 'node:v8';
import { version } from '../../../package.json';
import { hasCode } from '../../integrations/node/file-system';
import { CommandError } from '../failure';
import { type Column, JSON_TYPE } from './column';
import type { Element } from './scalars';

/** Calls `take` with each of some records, a block of them for each step. */
export type Rows = (take: (record: unknown) => void) => AsyncIterator<void>;

/** What a row group may take in memory, by `Table.weight`. Encoding it takes several times as much. */
const GROUP_WEIGHT = 2 * 1024 * 1024;

interface Library {
  ByteWriter: new () => { index: number; getBytes(): Uint8Array };
  ParquetWriter: new (options: object) => { write(options: object): unknown; finish(): unknown };
}

export async function loadLibrary(): Promise<Library> {
  const library = await import('hyparquet-writer').catch((error: unknown) => {
    if (hasCode(error, 'ERR_MODULE_NOT_FOUND', 'MODULE_NOT_FOUND')) return undefined;
    throw error;
  });
  if (library && 'parquetWriteRows' in library) return library as unknown as Library;
  throw new CommandError('export needs hyparquet-writer 0.17 or later. Run npm install hyparquet-writer@latest');
}

/** `root` must have admitted each of the rows. A class gives a column for each member, and anything else one, `value`. */
export async function* parquetChunks(
  { ByteWriter, ParquetWriter }: Library,
  root: Column,
  rows: Rows,
  metadata: string,
): AsyncGenerator<Uint8Array> {
  // Each row group turns into garbage, of which V8 would let its heap hold several times what is alive.
  if (!process.versions.bun && !process.versions.deno) setFlagsFromString('--heap-growing-percent=30');
  const isSpread = !root.isJson && !root.hasNull && root.kinds.join() === 'struct' && root.of('struct').fields.size > 0;
  const columns = [...(isSpread ? root.of('struct').fields : [['value', root] as const])].map(([name, column]) => ({
    name,
    layout: column.layout(),
    settings: {
      statistics: column.hasStatistics,
      offsetIndex: false,
      ...(!column.allowsDictionary && { encoding: 'PLAIN' }),
    },
    data: [] as unknown[],
  }));
  const schema: Element[] = [
    { name: 'root', num_children: columns.length },
    ...columns.flatMap(({ name, layout }) => layout.elements(name)),
  ];
  const output = new ByteWriter();
  const kvMetadata = [{ key: 'classpack.metadata', value: metadata }];
  const parquet = new ParquetWriter({ writer: output, schema, kvMetadata, createdBy: `classpack version ${version}` });

  function writeGroup(): void {
    const columnData = columns.map(({ name, data, settings }) => ({ name, data, ...settings }));
    parquet.write({ columnData, rowGroupSize: Infinity });
    for (const column of columns) column.data = [];
    root.table.weight = 0;
  }
  function take(record: unknown): void {
    for (const { name, layout, data } of columns) {
      const value = !isSpread ? record : Object.hasOwn(record as object, name) ? (record as never)[name] : null;
      data.push(layout.convert(value as never));
    }
    if (root.table.weight >= GROUP_WEIGHT) writeGroup();
  }

  const blocks = rows(take);
  while (!(await blocks.next()).done) {
    if (output.index === 0) continue;
    yield output.getBytes().slice();
    output.index = 0;
  }
  writeGroup();
  // Readers know JSON by this older mark. Given it sooner, the writer would put the text in quotes.
  for (const element of schema)
    if (element.logical_type === JSON_TYPE) Object.assign(element, { converted_type: 'JSON' });
  parquet.finish();
  yield output.getBytes();
}
