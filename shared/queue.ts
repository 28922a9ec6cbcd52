export type Queue = <Result>(work: () => Result | Promise<Result>) => Promise<Result>;

/** Runs work one piece at a time, in the order given. A failure reaches its own caller and does not stop the rest. */
export function serialQueue(): Queue {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const done = last.then(work);
    last = done.catch(() => undefined);
    return done;
  };
}
