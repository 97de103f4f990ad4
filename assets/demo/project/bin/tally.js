#!/usr/bin/env node
import { run } from "../src/cli.js";

try {
  process.stdout.write(run(process.argv.slice(2)));
} catch (error) {
  console.error(`tally: ${error.message}`);
  process.exitCode = 1;
}
