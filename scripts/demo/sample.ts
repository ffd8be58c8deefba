// The small Go project of the demo, its issues, and the newcomer's edits.
import type { IssueSpec } from '../../test/support/github-replies.ts';

export const PROJECT = 'pantry';
export const ISSUE_REPO = `example/${PROJECT}`;
export const SOURCE = 'cache/cache.go';
export const BENCHMARK = 'cache/cache_test.go';
export const FORGOTTEN = 'cache/filled_test.go';

export const ISSUES: Record<number, IssueSpec> = {
  12: {
    title: 'cache: readers wait for one another',
    labels: ['NeedsFix'],
    comments: ['Agreed, Get needs only a read lock. Please add a benchmark too.'],
  },
  13: {
    title: 'cache: add a Len method',
    labels: ['NeedsFix'],
    comments: ['Sounds good. Feel free to send a change.'],
  },
  14: {
    title: 'cache: let entries expire',
    labels: ['NeedsDecision'],
    comments: ['I am not sure that this belongs here. We need to discuss it first.'],
  },
};

const COPYRIGHT = `// Copyright ${new Date().getFullYear()} The Go Authors. All rights reserved.
// Use of this source code is governed by a BSD-style
// license that can be found in the LICENSE file.
`;

const CACHE = `// Package cache keeps strings in memory.
package cache

import "sync"

// A Cache maps keys to values. Its zero value is empty and ready to use.
type Cache struct {
	mu     sync.Mutex
	values map[string]string
}

// Get returns the value stored under key.
func (c *Cache) Get(key string) string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.values[key]
}

// Set stores value under key.
func (c *Cache) Set(key, value string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.values == nil {
		c.values = make(map[string]string)
	}
	c.values[key] = value
}
`;

const EXAMPLE = `package cache

import "fmt"

func ExampleCache() {
	var c Cache
	c.Set("key", "value")
	fmt.Println(c.Get("key"))
	// Output: value
}
`;

/** `gerrit` is the server's URL, or "on". */
export function projectFiles(gerrit: string) {
  return {
    README: 'A small Go project to practise on.\n',
    'codereview.cfg': `gerrit: ${gerrit}\nissuerepo: ${ISSUE_REPO}\nprofile: go\n`,
    'go.mod': `module example.com/${PROJECT}\n\ngo 1.22\n`,
    [SOURCE]: CACHE,
    'cache/example_test.go': EXAMPLE,
  };
}

export const FIRST_COMMENT = '// Takes a read lock.';
export const BETTER_COMMENT = '// Calls to Get do not wait for one another.';

export const CACHE_WITH_READ_LOCK = CACHE.replace('sync.Mutex', 'sync.RWMutex')
  .replace('c.mu.Lock()', 'c.mu.RLock()')
  .replace('c.mu.Unlock()', 'c.mu.RUnlock()')
  .replace('func (c *Cache) Get', `${FIRST_COMMENT}\n$&`);

export const TEST_HELPER = `${COPYRIGHT}
package cache

// filled returns a cache that holds one key.
func filled() *Cache {
	c := new(Cache)
	c.Set("key", "value")
	return c
}
`;

export const HAND_ROLLED_BENCHMARK = `${COPYRIGHT}
package cache

import (
	"runtime"
	"sync"
	"testing"
)

func BenchmarkGet(b *testing.B) {
	c := filled()
	workers := 4 * runtime.GOMAXPROCS(0)
	var wg sync.WaitGroup
	for range workers {
		wg.Add(1)
		go func() {
			defer wg.Done()
			for range b.N / workers {
				c.Get("key")
			}
		}()
	}
	wg.Wait()
}
`;

export const PARALLEL_BENCHMARK = `${COPYRIGHT}
package cache

import "testing"

func BenchmarkGet(b *testing.B) {
	c := filled()
	b.SetParallelism(4)
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			c.Get("key")
		}
	})
}
`;

export const GOOD_SUBJECT = 'cache: use a read lock in Get';
export const FIRST_MESSAGE = `Use a read lock in Get.

Get only reads the map, so its callers need not take turns.

Fixes #12`;
