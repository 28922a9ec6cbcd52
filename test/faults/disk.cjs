// Loaded into the host with `--require`. It copies what the host flushes into the folder TILLBOOK_DISK, so that a test
// can take away all that was not flushed. TILLBOOK_DIE_AT="3 pattern" kills the host just before its third flush,
// rename or removal of a path that matches. Nothing is counted while that folder has a file called `paused`.
// It needs Linux's /proc.
const fs = require('node:fs');
const paths = require('node:path');

const join = (...parts) => paths.join(...parts);

function noteFlush(disk, path) {
  const stats = fs.statSync(path);
  const kept = join(disk, String(stats.ino));
  if (stats.isDirectory()) fs.writeFileSync(`${kept}.names`, JSON.stringify(entriesOf(path)));
  else {
    fs.copyFileSync(path, kept);
    // The link keeps the system from giving this file's number to another.
    if (!fs.existsSync(`${kept}.link`)) fs.linkSync(path, `${kept}.link`);
  }
}

function entriesOf(folder) {
  return fs.readdirSync(folder).flatMap((name) => {
    const stats = fs.statSync(join(folder, name), { throwIfNoEntry: false });
    return stats ? [{ name, number: stats.ino, isFolder: stats.isDirectory() }] : [];
  });
}

/** Takes all that is in a folder now for flushed. */
exports.flushAll = (disk, folder) => {
  for (const name of ['', ...fs.readdirSync(folder, { recursive: true })])
    noteFlush(disk, join(folder, name));
};

/**
 * Leaves in a folder only the content that was flushed. A real disk may or may not have kept the renames and removals
 * since a folder's last flush, so `keepsNames` chooses.
 */
exports.cutPower = (disk, folder, keepsNames) => {
  const read = (name) => (fs.existsSync(join(disk, name)) ? fs.readFileSync(join(disk, name)) : '');
  const copy = (from, number, to) => {
    fs.mkdirSync(to);
    for (const entry of keepsNames ? entriesOf(from) : JSON.parse(String(read(`${number}.names`)) || '[]'))
      if (entry.isFolder) copy(join(from, entry.name), entry.number, join(to, entry.name));
      else fs.writeFileSync(join(to, entry.name), read(String(entry.number)));
  };
  copy(folder, fs.statSync(folder).ino, `${folder}.cut`);
  fs.rmSync(folder, { recursive: true });
  fs.renameSync(`${folder}.cut`, folder);
};

function watchHost(disk, dieAt) {
  const [count, pattern] = dieAt.split(' ');
  let left = Number(count);
  const before = (path) => {
    if (fs.existsSync(join(disk, 'paused'))) return;
    if (new RegExp(pattern).test(String(path)) && (left -= 1) === 0) process.kill(process.pid, 'SIGKILL');
  };
  const flush = (descriptor) => {
    const path = fs.readlinkSync(`/proc/self/fd/${descriptor}`);
    before(path);
    noteFlush(disk, path);
  };
  fs.fsyncSync = flush;
  const { open } = fs.promises;
  fs.promises.open = async (...opening) => {
    const file = await open(...opening);
    return Object.assign(file, { sync: async () => flush(file.fd) });
  };
  for (const [owner, name] of [
    [fs, 'renameSync'],
    [fs, 'rmSync'],
    [fs.promises, 'rename'],
  ]) {
    const real = owner[name];
    owner[name] = (path, ...rest) => (before(path), real(path, ...rest));
  }
}

if (process.env.TILLBOOK_DISK) watchHost(process.env.TILLBOOK_DISK, process.env.TILLBOOK_DIE_AT);
