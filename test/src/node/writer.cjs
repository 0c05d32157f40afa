// A writer for tests to kill. It prints a line once it is under way.
const { Key, MessagePackObject, t } = require('classpack');
const files = require('classpack/node');

class Item {}
Key(0, t.int32)(Item.prototype, 'id');
Key(1, t.string)(Item.prototype, 'name');
MessagePackObject()(Item);

const [mode, path, user] = process.argv.slice(2);
if (user) {
  // Each user has a group of their own, and one that they share.
  process.setgroups([65_000]);
  process.setgid(Number(user));
  process.setuid(Number(user));
  process.umask(0o077);
}
const item = (id) => Object.assign(new Item(), { id, name: `item ${id}` });

async function* stalling() {
  for (let id = 0; id < 100_000; id++) yield item(id);
  console.log('writing');
  await new Promise((resolve) => setTimeout(resolve, 60_000));
}

/** Prints the number of records after each append. */
async function appendBatches() {
  for (let { records } = await files.inspectArchive(path); records < 1_000_000;) {
    const batch = Array.from({ length: 100 }, () => item(records++));
    await files.appendArchive(path, Item, batch, { blockSize: 200 });
    console.log(records);
  }
}

if (mode === 'batches') void appendBatches();
else if (mode === 'one') void files.appendArchive(path, Item, [item(0)]);
else void files[mode](path, Item, stalling());
