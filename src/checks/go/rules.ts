import type { Rule } from '../rule.ts';
import { any } from './rules/any.ts';
import { assertLibrary } from './rules/assert-library.ts';
import { binaryOnly } from './rules/binary-only.ts';
import { blankLine } from './rules/blank-line.ts';
import { buildIgnored } from './rules/build-ignored.ts';
import { buildImpossible } from './rules/build-impossible.ts';
import { buildTag } from './rules/build-tag.ts';
import { cgoDefinition } from './rules/cgo-definition.ts';
import { cgoExport } from './rules/cgo-export.ts';
import { cgoPreamble } from './rules/cgo-preamble.ts';
import { contextField } from './rules/context-field.ts';
import { contextFirst } from './rules/context-first.ts';
import { cryptoRand } from './rules/crypto-rand.ts';
import { directivePlace } from './rules/directive-place.ts';
import { directiveSyntax } from './rules/directive-syntax.ts';
import { earlyReturn } from './rules/early-return.ts';
import { emptySlice } from './rules/empty-slice.ts';
import { errorText } from './rules/error-text.ts';
import { extern } from './rules/extern.ts';
import { gofmt } from './rules/gofmt.ts';
import { gotWant } from './rules/got-want.ts';
import { ignoredError } from './rules/ignored-error.ts';
import { importGroups } from './rules/import-groups.ts';
import { importName } from './rules/import-name.ts';
import { importVisibility } from './rules/import-visibility.ts';
import { ioutil } from './rules/ioutil.ts';
import { keepGoing } from './rules/keep-going.ts';
import { lineDirective } from './rules/line-directive.ts';
import { nakedReturn } from './rules/naked-return.ts';
import { packageName } from './rules/package-name.ts';
import { panic } from './rules/panic.ts';
import { passValue } from './rules/pass-value.ts';
import { plusBuild } from './rules/plus-build.ts';
import { repeatedType } from './rules/repeated-type.ts';
import { staticcheck } from './rules/staticcheck.ts';
import { testFailure } from './rules/test-failure.ts';
import { testHelper } from './rules/test-helper.ts';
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
  importGroups,
  importName,
  packageName,
  blankLine,
  earlyReturn,
  ignoredError,
  errorText,
  panic,
  cryptoRand,
  emptySlice,
  repeatedType,
  passValue,
  contextFirst,
  contextField,
  nakedReturn,
  gotWant,
  testFailure,
  keepGoing,
  testHelper,
  assertLibrary,
  vet,
  staticcheck,
  tooLarge,
];
