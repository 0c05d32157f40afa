// Prints the nanoseconds that loading classpack takes, and whether using it brings in all of class-validator.
async function measure(way) {
  // Starts Node's module loader, which a program of ES modules has running already.
  if (way === 'import') await import('../statistics.mjs');
  const start = process.hrtime.bigint();
  const { serialize, deserialize } = way === 'import' ? await import('classpack') : require('classpack');
  const time = Number(process.hrtime.bigint() - start);
  deserialize(serialize({ id: 1 }));
  return { time, loadsValidator: require.resolve('class-validator') in require.cache };
}

measure(process.argv[2]).then((figures) => console.log(JSON.stringify(figures)));
