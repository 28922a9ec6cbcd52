export const listsMisses = Boolean(process.env.TILLBOOK_CHAT_MISSES);

/** Written past the console, which a reporter may hide for passing tests. */
export function report(text: string): void {
  process.stdout.write(text);
}
