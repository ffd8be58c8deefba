import { type Constraint, holds, releaseOf, tagsOf } from './constraint.ts';
import { ARCHITECTURES, SYSTEMS, systemHas } from './platforms.ts';

/** What a package is compiled for. */
export interface Target {
  os: string;
  arch: string;
  cgo: boolean;
  tags: string[];
}

/** The installed Go. */
export interface InstalledGo extends Target {
  /** Such as "1.24.1". */
  version: string;
  /** The 24 of Go 1.24. */
  release: number;
  /** Its GOROOT. */
  root: string;
}

/** The pairs that Go builds for, the most used first. */
const PORTS = Object.entries({
  linux: 'amd64 arm64 386 arm loong64 mips mips64 mips64le mipsle ppc64 ppc64le riscv64 s390x',
  windows: 'amd64 arm64 386',
  darwin: 'arm64 amd64',
  freebsd: 'amd64 arm64 386 arm riscv64',
  openbsd: 'amd64 arm64 386 arm ppc64 riscv64',
  netbsd: 'amd64 arm64 386 arm',
  plan9: 'amd64 386 arm',
  js: 'wasm',
  wasip1: 'wasm',
  solaris: 'amd64',
  illumos: 'amd64',
  dragonfly: 'amd64',
  aix: 'ppc64',
  android: 'arm64 amd64 386 arm',
  ios: 'arm64 amd64',
}).flatMap(([os, list]) => list.split(' ').map((arch): Target => ({ os, arch, cgo: false, tags: [] })));

/** The systems that differ most from one another. */
const DISTINCT_SYSTEMS = ['linux', 'windows', 'darwin', 'plan9'];
/** Tags that -tags cannot give, or that by custom no build sets. */
const NEVER_SET = /^(?:ignore|tools|gc|gccgo|cgo|unix|boringcrypto|msan|asan)$|\./;
const MOST_FREE_TAGS = 6;

export function buildsFor(constraint: Constraint, { os, arch, cgo, tags }: Target, { release }: InstalledGo): boolean {
  const given = ['gc', arch, ...tags, ...(cgo ? ['cgo'] : [])];
  return holds(
    constraint,
    (tag) => given.includes(tag) || systemHas(os, tag) || (releaseOf(tag) ?? Infinity) <= release,
  );
}

/** Smallest first. */
function subsetsOf(tags: string[]): string[][] {
  let subsets: string[][] = [[]];
  for (const tag of tags) subsets = subsets.flatMap((subset) => [subset, [...subset, tag]]);
  return subsets.sort((a, b) => a.length - b.length);
}

/** The target nearest to the host for which a file is compiled. Undefined when this Go has none. */
export function targetFor(constraint: Constraint, host: InstalledGo): Target | undefined {
  const isFree = (tag: string): boolean =>
    !NEVER_SET.test(tag) && !SYSTEMS.includes(tag) && !ARCHITECTURES.includes(tag);
  const free = [...new Set(tagsOf(constraint))].filter(isFree).slice(0, MOST_FREE_TAGS);
  for (const tags of subsetsOf(free)) {
    const candidates = [host, { ...host, cgo: false }, ...PORTS].map(({ os, arch, cgo }) => ({ os, arch, cgo, tags }));
    const found = candidates.find((target) => buildsFor(constraint, target, host));
    if (found) return found;
  }
  return undefined;
}

/** One target on each of the other main systems. */
export function otherSystems(host: InstalledGo): Target[] {
  return DISTINCT_SYSTEMS.filter((os) => os !== host.os).flatMap((os) => PORTS.find((port) => port.os === os) ?? []);
}

/** Where int has 32 bits. */
export const NARROW_TARGET: Target = { os: 'linux', arch: '386', cgo: false, tags: [] };

/** How a person would ask for the target, such as "GOOS=windows GOARCH=amd64". Empty for the host. */
export function spellTarget({ os, arch, cgo, tags }: Target, host: InstalledGo): string {
  const isCross = os !== host.os || arch !== host.arch;
  const words = isCross ? [`GOOS=${os}`, `GOARCH=${arch}`] : [];
  if (!isCross && cgo !== host.cgo) words.push('CGO_ENABLED=0');
  if (tags.length > 0) words.push(`GOFLAGS=-tags=${tags.join(',')}`);
  return words.join(' ');
}
