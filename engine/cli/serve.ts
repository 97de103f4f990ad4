import { SfError } from "../contract/errors.ts";

/** `sf server [folder] [--port n]`. Returns the exit code. */
export async function serve(_args: string[]): Promise<number> {
  throw new SfError("This build cannot serve the app yet.", 'Open it with "sf".');
}
