import { statSync } from 'node:fs';
import { join } from 'node:path';
import { GcrError } from '../model/errors.ts';
import { isTrue } from '../model/git-config.ts';
import { listFolder, readBytes } from '../system/files.ts';
import type { Environment } from '../system/runtime.ts';
import type { HttpSettings } from './http-settings.ts';

export interface TlsOptions {
  ca?: (string | Buffer)[];
  cert?: Buffer;
  key?: Buffer;
  rejectUnauthorized?: boolean;
}

const SYSTEM_BUNDLES = ['/etc/ssl/certs/ca-certificates.crt', '/etc/pki/tls/certs/ca-bundle.crt', '/etc/ssl/cert.pem'];

function requireFile(path: string | undefined, setting: string): Buffer | undefined {
  const bytes = path === undefined ? undefined : readBytes(path);
  if (bytes || path === undefined) return bytes;
  throw new GcrError(`${path} does not exist`, {
    why: `git's ${setting} names it.`,
    next: `Run 'git config --show-origin --get-regexp ^http' to see where, and correct it.`,
  });
}

function certificatesIn(folder: string): (Buffer | undefined)[] {
  const paths = listFolder(folder).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile()).map((path) => readBytes(path));
}

export function tlsOptionsOf(settings: HttpSettings, env: Environment): TlsOptions {
  const folder = settings.path('sslcapath', 'GIT_SSL_CAPATH');
  // With schannel, git trusts Windows' authorities and passes over the bundle that its installer names.
  const usesBundle = settings.get('sslbackend') !== 'schannel' || isTrue(settings.get('schannelusesslcainfo') ?? '');
  const bundle = usesBundle ? requireFile(settings.path('sslcainfo', 'GIT_SSL_CAINFO'), 'http.sslCAInfo') : undefined;
  const ca = [bundle, ...(folder ? certificatesIn(folder) : [])].filter((file) => file !== undefined);
  const cert = requireFile(settings.path('sslcert', 'GIT_SSL_CERT'), 'http.sslCert');
  return {
    ca: ca.length > 0 ? ca : undefined,
    cert,
    key: requireFile(settings.path('sslkey', 'GIT_SSL_KEY'), 'http.sslKey') ?? cert,
    rejectUnauthorized: env.GIT_SSL_NO_VERIFY === undefined && isTrue(settings.get('sslverify') ?? 'true'),
  };
}

/** git trusts the system's authorities, and Node only its own list. These are read when that list has failed. */
export async function systemAuthorities(): Promise<(string | Buffer)[]> {
  const tls: object & { getCACertificates?(kind: 'system'): string[] } = await import('node:tls');
  return tls.getCACertificates?.('system') ?? SYSTEM_BUNDLES.flatMap((path) => readBytes(path) ?? []);
}
