import { join } from 'node:path';
import { findGoTool } from '../../project/go-tools.ts';
import type { Project } from '../../project/project.ts';
import { isGoItself } from '../../server/mirror.ts';

/** Go's own repository builds only with the toolchain that was built in it. */
export async function findToolchain({ context, root }: Project): Promise<string | undefined> {
  const program = await findGoTool(context, root, 'go');
  return isGoItself(root) && !program?.startsWith(join(root, 'bin')) ? undefined : program;
}
