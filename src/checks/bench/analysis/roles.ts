// Most benchmarks that start goroutines are right to. These are the signs that RunParallel could not do the job.
import { headerOf, limitOf, loopsAround, loopVariables, statementOf, statementsIn } from './control-flow.ts';
import {
  argumentsOf,
  atomicTarget,
  calledName,
  callsIn,
  channelOf,
  isAtomicAdd,
  isConversion,
  isReceive,
  receiverOf,
} from './expressions.ts';
import { Share } from './flow.ts';
import { callChains, type Launch, launchesIn } from './goroutines.ts';
import type { WorkerPool } from './pool.ts';
import type { Syntax, Variable } from './syntax-tree.ts';
import { isDeclaredIn, variablesIn } from './variables.ts';
import type { WorkLoop } from './work-loop.ts';

/** A benchmark so named, whose workers drain a channel, is about that arrangement. */
const ABOUT_CHANNELS = /worker_?pool|chan|fan_?(?:in|out)|pipeline|queue|consum|dispatch/i;

/** False for a send or receive that a worker can skip, or that only reports a failure or watches for the end. */
function isRoutine(operation: Syntax, loop: Syntax): boolean {
  const around = operation.ancestors(loop);
  const clause = around.find((node) => node.is('communication_case'));
  if (clause?.child('communication')?.contains(operation)) {
    const canSkip = clause.parent?.children.some((sibling) => sibling.is('default_case'));
    return !canSkip && !clause.children.at(-1)?.is('return_statement');
  }
  const isGuarded = around.some((node) => node.field === 'consequence');
  return !(isGuarded && /err|fail/i.test(operation.text));
}

function meetsPeers({ flow }: WorkerPool, { loop, chain, test, split }: WorkLoop): boolean {
  if (
    callsIn(loop, /^(?:Signal|Broadcast)$/).some((call) => argumentsOf(call).length === 0) &&
    callsIn(loop, /^Wait$/).length > 0
  )
    return true;
  const operations = loop.find().filter((node) => channelOf(node) && !(split === 'tokens' && node === test));
  return operations.some((operation) => {
    const made = flow.madeBy(channelOf(operation));
    if (!made || chain.some(({ fn }) => fn.contains(made)) || !isRoutine(operation, loop)) return false;
    const capacity = argumentsOf(made)[1];
    if (!capacity || capacity.text === '0') return true;
    // A channel with room for every result only collects them.
    if (!isReceive(operation) && flow.shareOf(capacity) !== Share.none) return false;
    // Taking and giving back, as with a semaphore, needs no partner. Doing only one of the two does.
    return !operations.some(
      (other) => isReceive(other) !== isReceive(operation) && flow.madeBy(channelOf(other)) === made,
    );
  });
}

/** `if id%2 == 0 { read() } else { write() }` */
function branchesOnIdentity({ flow, startLoop, workers }: WorkerPool, { loop, chain }: WorkLoop): boolean {
  const numbers = workers.length > 1 ? chain[0]?.bindings.filter(([, value]) => value.is('int_literal')) : [];
  const names = [...(startLoop ? loopVariables(startLoop) : []), ...(numbers ?? []).map(([name]) => name)];
  const identities = names.map(({ variable }) => variable);
  const isIdentity = (choice: Syntax | undefined): boolean => {
    const ingredients = choice ? flow.ingredientsOf(choice) : [];
    const varies = ingredients.some(
      (node) => isDeclaredIn(node.variable, loop) || (node.is('call_expression') && !isConversion(node)),
    );
    return !varies && ingredients.some(({ variable }) => variable && identities.includes(variable));
  };
  return chain
    .flatMap(({ fn }) => fn.find('if_statement', 'expression_switch_statement'))
    .filter(
      (branch) =>
        branch.contains(loop) || (loop.contains(branch) && (!branch.is('if_statement') || branch.child('alternative'))),
    )
    .some((branch) =>
      isIdentity(branch.child('condition') ?? branch.child('value') ?? branch.children[0]?.child('value')),
    );
}

/** A WaitGroup's Done, or an addition to a plain counter. The Add of any other type is an operation like the rest. */
function onlyTallies(call: Syntax): boolean {
  const name = calledName(call);
  if (/^AddU?[Ii]nt\d+$/.test(name)) return typeof atomicTarget(call) === 'object';
  const declaration = receiverOf(call)?.variable?.declaration?.enclosing('var_spec', 'short_var_declaration');
  return name === 'Done' || (name === 'Add' && /\b(?:atomic\.|WaitGroup\b)/.test(declaration?.text ?? ''));
}

/** True when the tokens are the subject: the workers do nothing else, or the channel carries the jobs themselves. */
function measuresTheChannel({ benchmark }: WorkerPool, { loop, split }: WorkLoop): boolean {
  if (split !== 'tokens') return false;
  const calls = loop.find('call_expression').filter((call) => !isConversion(call));
  const work = calls.filter((call) => !onlyTallies(call));
  const runsToken = work.some((call) => isDeclaredIn(call.child('function')?.variable, loop));
  return (
    runsToken || (work.length === 0 && loop.find('for_statement').length === 1) || ABOUT_CHANNELS.test(benchmark.name)
  );
}

/** True when the workers only take a lock and advance the counter, which is then the data that the lock guards. */
function measuresTheCounter(_pool: WorkerPool, { loop, split }: WorkLoop): boolean {
  const calls = loop.find('call_expression').filter((call) => !isConversion(call) && !isAtomicAdd(call));
  const isLocking = calls.length > 0 && calls.every((call) => /lock$/i.test(calledName(call)));
  return (
    split === 'counter' &&
    isLocking &&
    !limitOf(loop) &&
    loop.find().some((node) => {
      const advances = isAtomicAdd(node) || node.is('inc_statement', 'dec_statement');
      return advances && calls[0]?.precedes(node) && calls.some((call) => node.precedes(call));
    })
  );
}

function startsPartner({ benchmark }: WorkerPool, { loop, chain }: WorkLoop): boolean {
  return chain.some(({ fn }) => launchesIn(benchmark.source, fn).some(({ node }) => !loop.contains(node)));
}

/** `go wg.Done()`, or `go func() { wg.Wait(); close(done) }()`. */
function onlySignals({ node, target }: Launch): boolean {
  const steps = target ? statementsIn(target.fn) : [node];
  return steps.every(({ children: [call] }) => call && /^(?:Done|Wait|close)$/.test(calledName(call)));
}

/** A server in the background is only scenery. A goroutine that loops over what the workers use is their partner. */
function hasPartner({ benchmark, flow, starter, others, loops: [work] }: WorkerPool): boolean {
  const used = [work.loop, ...work.chain.flatMap(({ bindings }) => bindings.map(([, value]) => value))].flatMap(
    variablesIn,
  );
  const shared = used.filter((variable) => variable !== benchmark.variable && isDeclaredIn(variable, starter));
  return others.some(({ node, target }) => {
    if ((work.feeder && target?.fn.contains(work.feeder)) || onlySignals({ node, target })) return false;
    if (loopsAround(node, starter).length > 0 || node.find().some((part) => flow.shareOf(part) !== Share.none))
      return true;
    if (!target) return false;
    const functions = [
      target.fn,
      ...callChains(benchmark.source, target.fn)
        .flat()
        .map(({ fn }) => fn),
    ];
    const loops = functions.some((fn) => fn.find('for_statement').length > 0);
    return loops && [node, target.fn].flatMap(variablesIn).some((variable) => shared.includes(variable));
  });
}

/** True when the benchmark's own goroutine does b.N operations while the workers run. */
function worksAlongside({ benchmark, flow, starter, workers, others, loops: [work] }: WorkerPool): boolean {
  const isStarters = (node: Syntax): boolean =>
    workers[0].node.precedes(node) && ![...workers, ...others].some((launch) => launch.node.contains(node));
  const end = callsIn(starter, /^StopTimer$/).find(isStarters) ?? callsIn(starter, /^Wait$/).findLast(isStarters);
  const during = starter
    .find('for_statement', 'call_expression')
    .filter((node) => isStarters(node) && (!end || node.precedes(end)));
  const collectsResults = (loop: Syntax): boolean => {
    const [only, another] = statementsIn(loop);
    const made = only && !another ? flow.madeBy(only.find().map(channelOf).find(Boolean)) : undefined;
    return made !== undefined && flow.shareOf(argumentsOf(made)[1]) !== Share.none;
  };
  return during.some((node) => {
    if (work.feeder?.contains(node) || collectsResults(node)) return false;
    if (node.is('for_statement'))
      return (
        headerOf(node)
          ?.find()
          .some((part) => benchmark.source.isMember(part, 'Loop')) || benchmark.growsWithN(limitOf(node))
      );
    const isWork = end && statementOf(node) === node.parent && receiverOf(node)?.variable !== benchmark.variable;
    const isPlumbing = /^(?:Add|close)$/.test(calledName(node));
    return isWork && !isPlumbing && argumentsOf(node).some((value) => flow.shareOf(value) !== Share.none);
  });
}

/** True when, with the timer still running, the benchmark makes b.N other calls on what the workers have filled. */
function drainsAfterwards({ benchmark, starter, workers, loops: [work] }: WorkerPool): boolean {
  const subjectsOf = (loop: Syntax): Variable[] =>
    loop.find('call_expression').flatMap((call) => receiverOf(call)?.variable ?? []);
  const subjects = subjectsOf(work.loop).filter((each) => each !== benchmark.variable && isDeclaredIn(each, starter));
  const stop = benchmark.calls('StopTimer').find((call) => workers[0].node.precedes(call));
  return benchmark.loopsToN
    .filter((loop) => workers[0].node.precedes(loop) && loop !== work.feeder && !stop?.precedes(loop))
    .some((loop) => !loop.contains(work.loop) && subjectsOf(loop).some((each) => subjects.includes(each)));
}

export function playsSeveralRoles(pool: WorkerPool): boolean {
  const signs = [meetsPeers, branchesOnIdentity, measuresTheChannel, measuresTheCounter, startsPartner];
  return (
    pool.loops.some((loop) => signs.some((sign) => sign(pool, loop))) ||
    [hasPartner, worksAlongside, drainsAfterwards].some((sign) => sign(pool))
  );
}
