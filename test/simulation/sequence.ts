// Plays one sequence: the seed chooses the project, the actors' repertoire and each step.
import type { Action } from './actions/action.ts';
import { branching } from './actions/branching.ts';
import { editing } from './actions/editing.ts';
import { history } from './actions/history.ts';
import { mailing } from './actions/mailing.ts';
import { ordinary } from './actions/ordinary.ts';
import { restacking } from './actions/restacking.ts';
import { reviewer } from './actions/reviewer.ts';
import { Violation } from './oracle/act.ts';
import { Random } from './random.ts';
import { type Options, Scene } from './scene.ts';
import type { Setup, Venue } from './venue.ts';

export const STEPS = 25;

const EVENTFUL = { ...editing, ...branching, ...history, ...mailing, ...reviewer, ...restacking };

export interface Step {
  number: number;
  action: string;
}

export interface Outcome {
  seed: number;
  steps: Step[];
  /** The rule 'simulation' is a fault of the simulation itself. */
  failure?: { rule: string; message: string };
  transcript: string[];
  tally: Record<string, number>;
}

function setupFor(random: Random, { ordinary }: Options): Setup {
  return {
    submitType: random.pick(['MERGE_IF_NECESSARY', 'CHERRY_PICK', 'REBASE_IF_NECESSARY']),
    gitreview: random.chance(0.15),
    singleBranch: random.chance(0.2) && !ordinary,
  };
}

/** A few actions done often reach deeper states than all of them done rarely, so each sequence has its own mix. */
function repertoireFor(seed: number, options: Options): [string, Action][] {
  if (options.ordinary) return Object.entries(ordinary);
  return Object.entries(EVENTFUL).map(([name, action]) => {
    const emphasis = action.basic ? 1 : new Random(`${seed}/emphasis/${name}`).pick([0, 0, 0, 1, 3, 6]);
    return [name, { ...action, weight: action.weight * emphasis }];
  });
}

function choose(scene: Scene, repertoire: [string, Action][], random: Random, planned?: Step) {
  const possible = repertoire.filter(([, { when, weight }]) => weight > 0 && (!when || when(scene)));
  return planned
    ? possible.find(([name]) => name === planned.action)
    : random.weighted(possible, ([, { weight }]) => weight);
}

/** With a `plan`, only its steps are taken, as far as they are still possible. */
export async function play(venue: Venue, options: Options, seed: number, plan?: Step[]): Promise<Outcome> {
  const random = new Random(`${seed}`);
  const setup = setupFor(random, options);
  const slots = random.pick([2, 4, 9]);
  const repertoire = repertoireFor(seed, options);
  const scene = new Scene(venue, await venue.newProject(setup), options);
  scene.slot = () => (options.ordinary ? scene.mint.step : scene.random.below(slots));
  scene.note(JSON.stringify(setup));
  const outcome: Outcome = { seed, steps: [], transcript: scene.transcript, tally: scene.tally };
  try {
    await scene.open();
    for (let number = 1; number <= STEPS; number++) {
      const planned = plan?.find((step) => step.number === number);
      const chosen = (planned || !plan) && choose(scene, repertoire, new Random(`${seed}/choice/${number}`), planned);
      if (!chosen) continue;
      scene.random = new Random(`${seed}/step/${number}`);
      scene.mint.step = number;
      outcome.steps.push({ number, action: chosen[0] });
      await chosen[1].run(scene);
    }
  } catch (error) {
    outcome.failure =
      error instanceof Violation
        ? { rule: error.rule, message: error.message }
        : { rule: 'simulation', message: error.stack };
  } finally {
    scene.close();
  }
  return outcome;
}

export function describe({ seed, steps, failure, transcript }: Outcome) {
  const verdict = failure ? `FAILED ${failure.rule}: ${failure.message}` : 'passed';
  return [`# seed ${seed}, steps ${steps.map(({ number }) => number)}`, ...transcript, verdict, ''].join('\n');
}
