import { execFile } from 'node:child_process';
import { join } from 'node:path';
import type { HostReplies } from '@shared/host/contract';

export const SPOOL_TIME_LIMIT = 60_000;

interface Program {
  file: string;
  args: string[];
  env?: Record<string, string>;
}

/** Prints through PowerShell, because Node cannot print and a native module would be one more file for Windows to block. */
const WRITE_RAW = `
Add-Type -TypeDefinition @'
using System;
using System.ComponentModel;
using System.Runtime.InteropServices;
public static class RawQueue {
  [StructLayout(LayoutKind.Sequential, CharSet = CharSet.Unicode)]
  struct Job { public string Name; public string OutputFile; public string DataType; }
  [DllImport("winspool.drv", CharSet = CharSet.Unicode, SetLastError = true)]
  static extern bool OpenPrinterW(string name, out IntPtr printer, IntPtr defaults);
  [DllImport("winspool.drv", CharSet = CharSet.Unicode, SetLastError = true)]
  static extern int StartDocPrinterW(IntPtr printer, int level, ref Job job);
  [DllImport("winspool.drv", SetLastError = true)] static extern bool StartPagePrinter(IntPtr printer);
  [DllImport("winspool.drv", SetLastError = true)]
  static extern bool WritePrinter(IntPtr printer, byte[] bytes, int count, out int written);
  [DllImport("winspool.drv", SetLastError = true)] static extern bool EndPagePrinter(IntPtr printer);
  [DllImport("winspool.drv", SetLastError = true)] static extern bool EndDocPrinter(IntPtr printer);
  [DllImport("winspool.drv")] static extern bool ClosePrinter(IntPtr printer);
  static void Check(bool isDone) { if (!isDone) throw new Win32Exception(Marshal.GetLastWin32Error()); }
  public static void Send(string name, byte[] bytes) {
    IntPtr printer;
    int written;
    Job job = new Job { Name = "Tillbook", OutputFile = null, DataType = "RAW" };
    Check(OpenPrinterW(name, out printer, IntPtr.Zero));
    try {
      Check(StartDocPrinterW(printer, 1, ref job) != 0);
      Check(StartPagePrinter(printer));
      Check(WritePrinter(printer, bytes, bytes.Length, out written) && written == bytes.Length);
      Check(EndPagePrinter(printer));
      Check(EndDocPrinter(printer));
    } finally { ClosePrinter(printer); }
  }
}
'@
$job = New-Object IO.MemoryStream
[Console]::OpenStandardInput().CopyTo($job)
[RawQueue]::Send($env:TILLBOOK_QUEUE, $job.ToArray())`;

const LIST = `Say ((Get-CimInstance Win32_Printer | ForEach-Object { $_.Name }) -join [char]10)`;

/** The script answers in UTF-8 on standard output, since the console's code page would garble Vietnamese names. */
function powerShell(script: string, env?: Program['env']): Program {
  const whole = `$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
function Say($text) { $bytes = [Text.Encoding]::UTF8.GetBytes($text); [Console]::OpenStandardOutput().Write($bytes, 0, $bytes.Length) }
try { ${script} } catch { Say $_.Exception.GetBaseException().Message; exit 1 }`;
  const encoded = Buffer.from(whole, 'utf16le').toString('base64');
  return {
    file: join(
      process.env.SystemRoot ?? 'C:\\Windows',
      'System32',
      'WindowsPowerShell',
      'v1.0',
      'powershell.exe',
    ),
    // With `-InputFormat None`, PowerShell leaves standard input for the script to read.
    args: ['-NoProfile', '-NonInteractive', '-InputFormat', 'None', '-EncodedCommand', encoded],
    env,
  };
}

/** Runs one of the system's printing programs and returns its output. On failure, that output becomes the error message. */
export function runSpooler({ file, args, env }: Program, input?: Uint8Array): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { timeout: SPOOL_TIME_LIMIT, windowsHide: true, env: { ...process.env, ...env } };
    const { stdin } = execFile(file, args, options, (error, output, complaint) =>
      error
        ? reject(new Error(output.trim() || complaint.trim() || `${file}: ${error.code ?? error.signal}`))
        : resolve(output),
    );
    // A program that refuses the job stops reading. Its exit status reports that.
    stdin?.on('error', () => undefined).end(input);
  });
}

/** The program that passes bytes to a printer untouched by its driver. The printer's name is never part of a script. */
export function rawProgram(queue: string, platform = process.platform): Program {
  return platform === 'win32'
    ? powerShell(WRITE_RAW, { TILLBOOK_QUEUE: queue })
    : { file: 'lp', args: ['-d', queue, '-t', 'Tillbook', '-o', 'raw'] };
}

export async function sendToQueue(queue: string, bytes: Uint8Array): Promise<void> {
  await runSpooler(rawProgram(queue), bytes);
}

/** The system's printers, for browser mode. A computer with no printing system has none. */
export async function listQueues(): Promise<HostReplies['listPrinters']> {
  const program = process.platform === 'win32' ? powerShell(LIST) : { file: 'lpstat', args: ['-e'] };
  const names = (await runSpooler(program).catch(() => '')).split(/\r?\n/).filter(Boolean);
  return names.map((name) => ({ name, label: name }));
}
