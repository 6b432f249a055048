// What the readers had to guess at, such as a file's encoding. They have no job at hand to warn, so they say it here.
// Listeners are the thread's, since to follow a job by its async context would slow its every promise.

export interface Guess {
  readonly place: string;
  /** As a warning has it: the cause, and then the advice. */
  readonly problem: string;
}

type Listener = (guess: Guess) => void;

const listeners = new Set<Listener>();

export function tellGuess(guess: Guess): void {
  for (const listener of listeners) listener(guess);
}

/** It hears all the thread's guesses until the work ends, so it is for a thread that does one thing at a time. */
export async function hearingGuesses<Result>(
  listener: Listener,
  work: () => Promise<Result>,
): Promise<Result> {
  listeners.add(listener);
  try {
    return await work();
  } finally {
    listeners.delete(listener);
  }
}

/** For work that never waits, and so cannot be mixed up with another's on any thread. */
export function withGuesses<Result>(work: () => Result): [Result, Guess[]] {
  const guesses: Guess[] = [];
  const listener: Listener = (guess) => guesses.push(guess);
  listeners.add(listener);
  try {
    return [work(), guesses];
  } finally {
    listeners.delete(listener);
  }
}
