import { afterEach, expect, test, vi } from 'vitest';
import { Cache } from '../../src/system/cache.ts';
import { newWorld } from '../support/story.ts';

afterEach(() => vi.useRealTimers());

test('an answer expires, and one from the future counts as absent', () => {
  const cache = new Cache({ env: {}, platform: 'linux', home: newWorld().home }, 'topic');
  const at = (ms, maxAgeMs) => {
    vi.setSystemTime(ms);
    return cache.get('key', maxAgeMs);
  };
  vi.setSystemTime(5000);
  cache.set('key', 'answer');
  expect(at(6000, 1000)).toEqual({ value: 'answer', ageMs: 1000 });
  expect(at(6001, 1000)).toBeUndefined();
  expect(at(6001, undefined)?.value).toBe('answer');
  expect(at(4999, 1000)).toBeUndefined();
});
