#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { checkCommand } from './check';
import { fromCSharpCommand } from './csharp/command';
import { dumpCommand } from './dump';
import { exportCommand } from './export';
import { describeFailure, warn } from './failure';
import { fromJsonCommand } from './from-json';
import { generateCommand } from './generate/command';
import { inspectCommand } from './inspect';
import { packCommand } from './pack';
import { salvageCommand } from './salvage';
import { schemaCommand } from './schema';
import { toCSharpCommand } from './to-csharp/command';
import { toJsonCommand } from './to-json';
import { upgradeCommand } from './upgrade';
import { verifyCommand } from './verify';

const FAILURE = 1;
const WRONG_USAGE = 2;

const commands = [
  inspectCommand,
  verifyCommand,
  dumpCommand,
  packCommand,
  upgradeCommand,
  exportCommand,
  salvageCommand,
  schemaCommand,
  checkCommand,
  toJsonCommand,
  fromJsonCommand,
  generateCommand,
  fromCSharpCommand,
  toCSharpCommand,
];

const program = new Command('classpack')
  .description(
    'Look into, check and rescue classpack archives, convert between MessagePack and JSON, and generate classes.',
  )
  .version(version)
  .exitOverride()
  .configureOutput({
    outputError: (text) =>
      warn(
        text
          .replace(/^error: /, '')
          .trim()
          .replace(/\n/g, ' '),
      ),
  });
for (const command of commands) program.addCommand(command().copyInheritedSettings(program));

void program
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
    } else {
      warn(describeFailure(error));
      process.exitCode = FAILURE;
    }
  })
  // A module of classes may have left a timer or a connection open.
  .then(() => process.stderr.write('', () => process.stdout.write('', () => process.exit())));
