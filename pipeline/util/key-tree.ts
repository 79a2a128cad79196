// A map whose key has several parts. Following them one by one is far quicker than joining them into a text.

export interface KeyTree<V> {
  /** The value for the parts that lead here. */
  value?: V;
  branches?: Map<unknown, KeyTree<V>>;
}

export const keyTree = <V>(): KeyTree<V> => ({ value: undefined, branches: undefined });

/** The tree for one more part of the key, made on first use. */
export function branchOf<V>(tree: KeyTree<V>, part: unknown): KeyTree<V> {
  tree.branches ??= new Map();
  let branch = tree.branches.get(part);
  if (!branch) {
    branch = keyTree();
    tree.branches.set(part, branch);
  }
  return branch;
}

/** The tree for several more parts. */
export function branchAlong<V>(tree: KeyTree<V>, parts: readonly unknown[]): KeyTree<V> {
  let branch = tree;
  for (const part of parts) branch = branchOf(branch, part);
  return branch;
}
