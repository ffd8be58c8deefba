// Starts one Gerrit for all server tests. To reuse one instead, run `npm run gerrit` and export what it prints.
import { chooseGerrit } from './gerrit-install.ts';
import { startGerrit } from './gerrit-process.ts';

export default async function setup(project) {
  if (process.env.GCR_TEST_GERRIT) return project.provide('gerrit', JSON.parse(process.env.GCR_TEST_GERRIT));
  const choice = chooseGerrit();
  if ('missing' in choice) {
    const news = `The tests against a real Gerrit need ${choice.missing}, which was not found.`;
    if (process.env.CI === 'true') throw new Error(news);
    const shout = () => console.error(`\n${'!'.repeat(79)}\nSKIPPED: ${news}\n${'!'.repeat(79)}\n`);
    shout();
    return shout;
  }
  console.error(`Starting Gerrit ${choice.version} on loopback...`);
  const { address, stop } = await startGerrit(choice);
  project.provide('gerrit', address);
  return stop;
}
