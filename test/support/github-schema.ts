// Holds the loopback GitHub to the schema that GitHub publishes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';

const DESCRIPTION = join(__dirname, '../../node_modules/@octokit/openapi/generated/api.github.com.json');
const ROUTES = {
  issue: '/repos/{owner}/{repo}/issues/{issue_number}',
  comments: '/repos/{owner}/{repo}/issues/{issue_number}/comments',
  quota: '/rate_limit',
};

/** OpenAPI 3.0 to plain JSON Schema: references are inlined, and `nullable` becomes a choice. */
function toJsonSchema(node, components) {
  if (Array.isArray(node)) return node.map((item) => toJsonSchema(item, components));
  if (node === null || typeof node !== 'object') return node;
  if (node.$ref) return toJsonSchema(components.schemas[node.$ref.split('/').at(-1)], components);
  const { nullable, example: _, ...rest } = node;
  const schema = Object.fromEntries(Object.entries(rest).map(([key, value]) => [key, toJsonSchema(value, components)]));
  return nullable === true ? { anyOf: [{ type: 'null' }, schema] } : schema;
}

function compileAll() {
  const { paths, components } = JSON.parse(readFileSync(DESCRIPTION, 'utf8'));
  const ajv = new Ajv({ strict: false, validateFormats: false, validateSchema: false });
  const compile = (schema) => ajv.compile(toJsonSchema(schema, components));
  const successes = Object.entries(ROUTES).map(([kind, route]) => [
    kind,
    compile(paths[route].get.responses[200].content['application/json'].schema),
  ]);
  return { ...Object.fromEntries(successes), error: compile(components.schemas['basic-error']) };
}

let validators: ReturnType<typeof compileAll> | undefined;

/** Returns a function that throws unless `body` is a valid 'issue', 'comments', 'quota' or 'error' reply. */
export function loadSchema() {
  validators ??= compileAll();
  return (kind, body) => {
    const validate = validators[kind];
    if (!validate(body)) throw new Error(`not a GitHub ${kind} reply: ${JSON.stringify(validate.errors)}`);
  };
}
