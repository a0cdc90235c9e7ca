import type { Command } from 'commander';
import { codeOf } from '#backup/certificate-text';
import { toPdf, toPng } from '#backup/index';
import { InputError } from '#shared/errors';
import { FILE_HELP, mapCertificates } from '../read-certificates.js';
import { byExtension, FORCE_HELP, type OutputFlags, writeOutput } from '../write-output.js';

const WRITERS: Record<string, (codes: string[]) => Uint8Array | Promise<Uint8Array>> = {
  '.pdf': toPdf,
  '.png': ([code = '', ...more]) => {
    if (more.length) throw new InputError(`--out: a PNG holds one certificate, not ${more.length + 1}; name a .pdf`);
    return toPng(code);
  },
};

export function register(program: Command): void {
  program
    .command('export')
    .description('back up certificates as a PDF to print, with a page for each, or one of them as a PNG')
    .argument('<file...>', FILE_HELP)
    .requiredOption('--out <file>', 'a .pdf or .png file')
    .option('--force', FORCE_HELP)
    .option('--password <password>', 'opens a locked PDF')
    .action(async (files: string[], flags: OutputFlags & { password?: string }) => {
      const write = byExtension(flags.out, WRITERS);
      const codes = await mapCertificates(files, flags.password, codeOf);
      await writeOutput(flags, await write([...new Set(codes)]));
    });
}
