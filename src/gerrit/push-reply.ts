export interface Upload {
  url: string;
  number: number;
  isNew: boolean;
}

export interface PushReply {
  /** Oldest commit first. */
  uploads: Upload[];
  /** The server's reason, when it refused the ref. */
  rejection: string | undefined;
  /** Whatever else the server said: warnings, lost votes, the detail of a rejection. */
  remarks: string[];
}

// Gerrit leaves the spaces in a project's name as they are.
const UPLOAD = /^(https?:\/\/(?:\S{1,2000}|\S{1,200}\/c\/.{1,500}?\/\+)\/(\d{1,9}))(?: |$)/;
const ROUTINE =
  /^(?:SUCCESS$|Processing changes:|Resolving deltas:|Counting objects:|Waiting for private key checker|Total \d|(?:New|Updated) Changes:)/;

function rejectionIn(porcelain: string): string | undefined {
  const start = /^!\t[^\t\n]*\t\[[a-z ]+\]/m.exec(porcelain);
  if (!start) return undefined;
  const rest = porcelain.slice(start.index + start[0].length).replace(/\nDone\n?$/, '');
  return rest.trim().replace(/^\(/, '').replace(/\)$/, '');
}

/** Reads the two streams of `git push --porcelain`. */
export function parsePushReply(stdout: string, stderr: string): PushReply {
  const reply: PushReply = { uploads: [], rejection: rejectionIn(stdout), remarks: [] };
  for (const raw of stderr.split(/[\r\n]/)) {
    const line = raw.startsWith('remote:') ? raw.slice('remote:'.length).replaceAll('\x1b[K', '').trim() : '';
    const [, url, number] = UPLOAD.exec(line) ?? [];
    if (url)
      reply.uploads.push({ url: url.replaceAll(' ', '%20'), number: Number(number), isNew: line.endsWith('[NEW]') });
    else if (line && !ROUTINE.test(line)) reply.remarks.push(line);
  }
  return reply;
}
