import { onTestFinished } from 'vitest';
import { World } from './world.ts';

/** A world that is removed when the test ends. */
export function newWorld(user?) {
  const world = new World(user);
  onTestFinished(() => world.dispose());
  return world;
}
