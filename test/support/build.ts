import { runNode } from './commands.js';

/** The sample app and the docs' examples use the built package, as users do. */
export default function build() {
  const { status, output } = runNode(['scripts/build.js']);
  if (status !== 0) throw new Error(output);
}
