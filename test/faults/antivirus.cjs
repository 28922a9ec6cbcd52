// Loaded into the host with `--require`. It fails renames as Windows does while an antivirus has a file open, which
// Wine never does. Every rename fails once. While the file TILLBOOK_ANTIVIRUS holds a path's ending, the host dies
// instead of renaming that path.
const fs = require('node:fs');

const CODES = ['EPERM', 'EACCES', 'EBUSY'];
const failed = new Set();
let count = 0;

function check(from) {
  const fatal = fs.readFileSync(process.env.TILLBOOK_ANTIVIRUS, 'utf8');
  if (fatal && from.endsWith(fatal)) process.kill(process.pid, 'SIGKILL');
  if (failed.delete(from)) return;
  failed.add(from);
  const code = CODES[(count += 1) % CODES.length];
  throw Object.assign(new Error(`${code}: rename '${from}'`), { code, syscall: 'rename' });
}

const [renameSync, rename] = [fs.renameSync, fs.promises.rename];
fs.renameSync = (from, to) => (check(from), renameSync(from, to));
fs.promises.rename = async (from, to) => (check(from), rename(from, to));
