import { defineConfig } from 'vitest/config';

const project = (name: string) => ({ name, include: [`test/${name}/**/*.test.ts`], testTimeout: 180_000 });

export default defineConfig({
  test: {
    globalSetup: 'test/support/build-setup.ts',
    // The tests mostly wait for other processes, so no core is kept back.
    maxWorkers: '100%',
    projects: [
      { test: project('unit') },
      { test: project('stories') },
      { test: { ...project('server'), globalSetup: 'test/support/gerrit-setup.ts' } },
    ],
  },
});
