// A jest transformer for tests that need other decorator settings than the rest: ts-jest keeps one tsconfig for a project.
const ts = require('typescript');

exports.process = (source, fileName, { transformerConfig }) => {
  const compilerOptions = { target: 'ES2022', module: 'commonjs', strict: true, inlineSourceMap: true };
  const options = { fileName, compilerOptions: { ...compilerOptions, ...transformerConfig } };
  return { code: ts.transpileModule(source, options).outputText };
};
