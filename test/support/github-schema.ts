// Holds the loopback GitHub to the schema that GitHub publishes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';

const DESCRIPTION = join(__dirname, '../../node_modules/@octokit/openapi/generated/api.github.com.json');
const ROUTES = {
  issue: '/repos/{owner}/{repo}/issues/{issue_number}',
  comments: '/repos/{owner}/{repo}/issues/{issue_number}/comments',
  timeline: '/repos/{owner}/{repo}/issues/{issue_number}/timeline',
  search: '/search/issues',
  quota: '/rate_limit',
};

/** OpenAPI 3.0 to plain JSON Schema: references point to a schema of that name, and `nullable` becomes a choice. */
function toJsonSchema(node) {
  if (Array.isArray(node)) return node.map((item) => toJsonSchema(item));
  if (node === null || typeof node !== 'object') return node;
  if (node.$ref) return { $ref: node.$ref.split('/').at(-1) };
  const { nullable, example: _, ...rest } = node;
  const schema = Object.fromEntries(Object.entries(rest).map(([key, value]) => [key, toJsonSchema(value)]));
  return nullable === true ? { anyOf: [{ type: 'null' }, schema] } : schema;
}

function compileAll() {
  const { paths, components } = JSON.parse(readFileSync(DESCRIPTION, 'utf8'));
  const ajv = new Ajv({
    strict: false,
    validateFormats: false,
    validateSchema: false,
    inlineRefs: false,
    code: { optimize: false },
  });
  for (const [name, schema] of Object.entries(components.schemas)) ajv.addSchema(toJsonSchema(schema), name);
  const compile = (schema) => ajv.compile(toJsonSchema(schema));
  const successes = Object.entries(ROUTES).map(([kind, route]) => [
    kind,
    compile(paths[route].get.responses[200].content['application/json'].schema),
  ]);
  return {
    ...Object.fromEntries(successes),
    file: compile(components.schemas['content-file']),
    error: compile(components.schemas['basic-error']),
  };
}

let validators: ReturnType<typeof compileAll> | undefined;

/** Returns a function that throws unless `body` is a valid reply of that kind: a key of ROUTES, 'file' or 'error'. */
export function loadSchema() {
  validators ??= compileAll();
  return (kind, body) => {
    const validate = validators[kind];
    if (!validate(body)) throw new Error(`not a GitHub ${kind} reply: ${JSON.stringify(validate.errors)}`);
  };
}
