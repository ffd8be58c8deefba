export const SYSTEMS = (
  'aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd openbsd plan9 solaris wasip1 ' +
  'windows zos'
).split(' ');

export const ARCHITECTURES = (
  '386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le mips64p32 mips64p32le ppc ppc64 ' +
  'ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm'
).split(' ');

const NOT_UNIX = ['js', 'nacl', 'plan9', 'wasip1', 'windows', 'zos'];
const BASED_ON: Record<string, string> = { android: 'linux', illumos: 'solaris', ios: 'darwin' };

/** Whether `tag` is set when building for `system`. */
export function systemHas(system: string, tag: string): boolean {
  return tag === system || tag === BASED_ON[system] || (tag === 'unix' && !NOT_UNIX.includes(system));
}

/** The tags that a name such as x_linux_amd64_test.go demands. */
export function tagsOfFileName(name: string): string[] {
  const parts = (name.split('.', 1)[0] ?? '').split('_').slice(1);
  if (parts.at(-1) === 'test') parts.pop();
  const [before = '', last = ''] = [parts.at(-2), parts.at(-1)];
  if (SYSTEMS.includes(before) && ARCHITECTURES.includes(last)) return [before, last];
  return SYSTEMS.includes(last) || ARCHITECTURES.includes(last) ? [last] : [];
}
