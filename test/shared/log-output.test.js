import { execFileSync } from 'node:child_process';
import { constants, existsSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { createLog } from '#shared/server/log';
import { LogOutput } from '#shared/server/log-output';
import { scratch } from '../support/command.js';

const onLinux = { skip: !existsSync('/dev/full') && 'needs Linux' };

t.test('on a full disk every line is dropped and counted', onLinux, async (t) => {
  const output = new LogOutput(openSync('/dev/full', 'w'));
  const log = createLog('info', output);
  for (let line = 0; line < 500; line++) log.info('a line');
  output.flush();
  t.equal(output.dropped, 500);
});

t.test('a reader that stalls loses whole lines, and is told how many', onLinux, async (t) => {
  const fifo = path.join(scratch(), 'log');
  execFileSync('mkfifo', [fifo]);
  const fd = openSync(fifo, constants.O_RDWR | constants.O_NONBLOCK);
  const output = new LogOutput(fd);
  const log = createLog('info', output);
  for (let line = 0; line < 20_000; line++) log.info({ line }, 'a line');

  const buffer = Buffer.alloc(2 ** 16);
  let text = '';
  while (!text.includes('were dropped')) {
    output.flush();
    text += buffer.toString('utf8', 0, readSync(fd, buffer));
  }
  const lines = text.trim().split('\n').map(JSON.parse);
  const { dropped } = lines.find(({ level }) => level === 'warn');
  t.ok(dropped > 0);
  t.equal(lines.length - 1 + dropped, 20_000);
});
