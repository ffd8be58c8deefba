// A sync that git has ended is wound up by the next command that writes. Those that only look must not wait for that.
import { operationInProgress, type Repository } from '../../git/repository.ts';
import { peekAtSyncState, wasCarriedOut } from './state.ts';

/** The repository with the target branch and the records that such a sync has yet to store. */
export function asAfterSync(repository: Repository): Repository {
  const state = operationInProgress(repository) ? undefined : peekAtSyncState(repository);
  if (!state || !wasCarriedOut(repository, state)) return repository;
  const { records, settings = [], takenIn = [] } = state;
  const refs = new Map(repository.refs);
  for (const [name, commit] of records) {
    // Whether a patch set arrived whole is for the check to say.
    if (takenIn.some(({ changeId }) => name.includes(changeId))) continue;
    if (commit) refs.set(name, commit);
    else refs.delete(name);
  }
  return { ...repository, refs, config: repository.config.with(settings) };
}
