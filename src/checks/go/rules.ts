import type { Rule } from '../rule.ts';
import { any } from './rules/any.ts';
import { binaryOnly } from './rules/binary-only.ts';
import { buildIgnored } from './rules/build-ignored.ts';
import { buildImpossible } from './rules/build-impossible.ts';
import { buildTag } from './rules/build-tag.ts';
import { cgoDefinition } from './rules/cgo-definition.ts';
import { cgoExport } from './rules/cgo-export.ts';
import { cgoPreamble } from './rules/cgo-preamble.ts';
import { directivePlace } from './rules/directive-place.ts';
import { directiveSyntax } from './rules/directive-syntax.ts';
import { extern } from './rules/extern.ts';
import { gofmt } from './rules/gofmt.ts';
import { importVisibility } from './rules/import-visibility.ts';
import { ioutil } from './rules/ioutil.ts';
import { lineDirective } from './rules/line-directive.ts';
import { plusBuild } from './rules/plus-build.ts';
import { tooLarge } from './rules/too-large.ts';
import { vet } from './rules/vet.ts';

export const rules: readonly Rule[] = [
  gofmt,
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
  vet,
  tooLarge,
];
