const MAX_CRASHES = 3;
const PERIOD_MS = 60_000;

/** Counts a crash each time that the result is called, and says whether starting again is still worth a try. */
export function crashLimit(): () => boolean {
  let crashes: number[] = [];
  return () => {
    crashes = [...crashes.filter((at) => Date.now() - at < PERIOD_MS), Date.now()];
    return crashes.length <= MAX_CRASHES;
  };
}
