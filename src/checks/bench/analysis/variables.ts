import type { Syntax, Variable } from './syntax-tree.ts';

const OPENS_SCOPE =
  /^(?:block|func_literal|function_type|(?:function|method)_declaration|(?:if|for|\w+_switch)_statement|\w+_case)$/;

/** A function's body shares the scope of its parameters. */
function opensScope(node: Syntax): boolean {
  return OPENS_SCOPE.test(node.type) && !(node.is('block') && node.parent?.child('parameters'));
}

function isDeclaring(name: Syntax): boolean {
  const { parent, field } = name;
  if (field === 'left' || field === 'alias') return parent?.operator === ':=';
  return field === 'name' && /^(?:var_spec|const_spec|(?:variadic_)?parameter_declaration)$/.test(parent?.type ?? '');
}

function isFieldKey(name: Syntax): boolean {
  return name.field === 'key' && !name.enclosing('composite_literal')?.child('type')?.is('map_type');
}

/** Gives each identifier of a declaration its variable, by Go's scope rules. `outer` holds the file's names. */
export function bindVariables(root: Syntax, outer: Map<string, Variable>): void {
  const scopes: Map<string, Variable>[] = [];

  const use = (name: Syntax): void => {
    const { text } = name;
    const known = scopes.findLast((scope) => scope.has(text))?.get(text) ?? outer.get(text);
    name.variable = known ?? { name: text, declaration: undefined, uses: [] };
    if (!known) outer.set(text, name.variable);
    name.variable.uses.push(name);
  };
  const declare = (name: Syntax): void => {
    const scope = scopes.at(-1);
    if (scope?.has(name.text) && name.text !== '_') use(name);
    else {
      name.variable = { name: name.text, declaration: name, uses: [] };
      scope?.set(name.text, name.variable);
    }
  };
  const visit = (node: Syntax): void => {
    // Without types the grammar reads `new(b.N)` and `fs[i](x)` as types, so those names count as well.
    if (node.is('identifier', 'type_identifier', 'package_identifier') && !isFieldKey(node)) use(node);
    const opens = opensScope(node);
    if (opens) scopes.push(new Map());
    // `b := f(b)` reads the old b, so names are declared only after the values are seen.
    const pending = node.children.filter(isDeclaring);
    for (const child of node.children.filter((each) => !isDeclaring(each))) {
      if (child.is('type_case', 'default_case')) pending.splice(0).forEach(declare);
      visit(child);
    }
    pending.forEach(declare);
    if (opens) scopes.pop();
  };
  visit(root);
}

export function variablesIn(node: Syntax | undefined): Variable[] {
  return node?.find().flatMap((inner) => inner.variable ?? []) ?? [];
}

export function isDeclaredIn(variable: Variable | undefined, node: Syntax): boolean {
  return variable?.declaration !== undefined && node.contains(variable.declaration);
}

/** The right-hand side that goes to this left-hand side, if it is one. */
export function valueAssignedTo(target: Syntax): Syntax | undefined {
  const { parent, field } = target;
  if (!parent?.is('short_var_declaration', 'assignment_statement', 'var_spec', 'const_spec')) return undefined;
  if (field !== 'left' && field !== 'name') return undefined;
  return parent.all(field === 'left' ? 'right' : 'value')[parent.all(field).indexOf(target)];
}

export function initialValue(variable: Variable | undefined): Syntax | undefined {
  return variable?.declaration && valueAssignedTo(variable.declaration);
}

export function isWritten(target: Syntax): boolean {
  const { parent } = target;
  if (parent?.is('inc_statement', 'dec_statement')) return true;
  return target.field === 'left' && parent?.is('binary_expression') === false;
}
