import type { CodeFacts } from '../code-facts.ts';
import type { Rule, RuleInfo } from '../rule.ts';
import { any } from './any.ts';
import { binaryOnly } from './binary-only.ts';
import { buildIgnored } from './build-ignored.ts';
import { buildImpossible } from './build-impossible.ts';
import { buildTag } from './build-tag.ts';
import { cgoDefinition } from './cgo-definition.ts';
import { cgoExport } from './cgo-export.ts';
import { cgoPreamble } from './cgo-preamble.ts';
import { directivePlace } from './directive-place.ts';
import { directiveSyntax } from './directive-syntax.ts';
import { extern } from './extern.ts';
import { gofmt } from './gofmt.ts';
import { importVisibility } from './import-visibility.ts';
import { ioutil } from './ioutil.ts';
import { lineDirective } from './line-directive.ts';
import { plusBuild } from './plus-build.ts';
import { tooLarge } from './too-large.ts';
import { vet } from './vet.ts';

/** Those that need nothing but the source. */
export const goSourceRules: readonly Rule<CodeFacts>[] = [
  directiveSyntax,
  directivePlace,
  lineDirective,
  extern,
  cgoExport,
  cgoPreamble,
  cgoDefinition,
  buildIgnored,
  buildImpossible,
  buildTag,
  plusBuild,
  binaryOnly,
  ioutil,
  any,
  importVisibility,
];

export const goRules: readonly RuleInfo[] = [gofmt, ...goSourceRules, vet, tooLarge];
