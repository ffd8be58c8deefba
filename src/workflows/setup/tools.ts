import { INSTALL_GO, TOOL_USES } from '../../go/toolchain.ts';
import { findGoTool, findMissingTools } from '../../services/project/go-tools.ts';
import type { Project } from '../../services/project/project.ts';
import { installTool } from '../../services/project/tool-install.ts';
import { isGoProject } from '../../services/server/mirror.ts';
import type { SetupOptions } from './step.ts';

/** They are downloaded, so with nobody to ask only --tools installs them. */
export async function setUpTools(project: Project, { tools }: SetupOptions): Promise<void> {
  const { context, root } = project;
  const { dialog } = context;
  if (!(tools ?? (dialog.canAsk && isGoProject(project)))) return;
  const [go, missing] = await Promise.all([findGoTool(context, root, 'go'), findMissingTools(context, root)]);
  if (!go) {
    if (tools && missing.length > 0)
      dialog.warn(`${missing.join(' and ')} cannot be installed without Go. ${INSTALL_GO}`);
    return;
  }
  for (const tool of missing) {
    if (tools ?? (await dialog.confirm(`Install ${tool}, which ${TOOL_USES[tool]}?`, true)))
      await installTool(context, go, tool);
  }
}
