import { Command } from 'commander';
import { inspectArchive } from '../archive/inspect';
import { snapshotSchema } from '../schema/check';
import type { Schema } from '../schema/schema';
import { type ClassOptions, isModule, loadClasses, typeOption } from './classes';
import { withInput } from './input';
import { type OutputOptions, prettyJson, withOutputOptions, writeOutput } from './output';

export function schemaCommand(): Command {
  return withOutputOptions(new Command('schema'))
    .description("print a snapshot of a module's classes, or an archive's schema, as JSON")
    .argument('[source]', 'a JavaScript module or an archive; standard input if it is - or left out')
    .addOption(typeOption("take this export, not all of the module's decorated classes"))
    .action(async (path: string | undefined, options: OutputOptions & ClassOptions) => {
      const schemas = path !== undefined && isModule(path) ? [await ofModule(path, options)] : await ofArchive(path);
      await writeOutput(options, [prettyJson(schemas.length === 1 ? schemas[0] : schemas)]);
    });
}

async function ofModule(path: string, options: ClassOptions): Promise<Schema> {
  const { types, serializer } = await loadClasses(path, options);
  return snapshotSchema(types, { serializer });
}

async function ofArchive(path: string | undefined): Promise<readonly Schema[]> {
  // What is printed serves as a snapshot, and is the same as that of the module with these classes.
  return (await withInput(path, inspectArchive)).schemas.map(({ archived: _, ...snapshot }) => snapshot);
}
