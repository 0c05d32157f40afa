import ts from 'typescript';

/** A compile error, with its line counted from 1. */
export interface Problem {
  file: string | undefined;
  line: number;
  message: string;
}

/** The settings of a strict project that uses legacy decorators. */
const STRICT: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Node16,
  types: ['node'],
  strict: true,
  experimentalDecorators: true,
  resolveJsonModule: true,
  skipLibCheck: true,
};

// Parsing the standard library takes longer than checking most programs.
const libraries = new Map<string, ts.SourceFile | undefined>();

/** Compiles files as a user would, so that 'classpack' is the built package, and returns the errors. */
export function compile(files: string[], overrides: ts.CompilerOptions = {}): Problem[] {
  const options = { ...STRICT, ...overrides };
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.getSourceFile = (file, language) => {
    if (!file.includes('node_modules')) return parse(file, language);
    if (!libraries.has(file)) libraries.set(file, parse(file, language));
    return libraries.get(file);
  };
  const program = ts.createProgram(files, options, host);
  return [...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics].map(({ file, start, messageText }) => ({
    file: file?.fileName,
    line: file ? file.getLineAndCharacterOfPosition(start ?? 0).line + 1 : 0,
    message: ts.flattenDiagnosticMessageText(messageText, '\n'),
  }));
}
