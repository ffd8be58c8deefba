// Keeps a Gerrit running until Ctrl-C, so that test runs need not each wait for one.
import { chooseGerrit } from '../test/support/gerrit-install.ts';
import { startGerrit } from '../test/support/gerrit-process.ts';

async function main() {
  const choice = chooseGerrit();
  if ('missing' in choice) throw new Error(`Gerrit needs ${choice.missing}`);
  const { address, stop } = await startGerrit(choice);
  console.log(`export GCR_TEST_GERRIT='${JSON.stringify(address)}'`);
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, stop);
}

main();
