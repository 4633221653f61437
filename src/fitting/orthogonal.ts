export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const norm = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));

/** A column counts as a combination of the others when this little of its length is left. */
const dependence = 1e-12;

/**
 * A QR factorisation that grows a column at a time, by modified Gram-Schmidt. Unlike a library's, it can be extended,
 * which lets the solver reuse the amplitudes' columns under the other parameters'.
 */
export class Basis {
  constructor(readonly vectors: Float64Array[] = []) {}

  /** Takes the part along the basis out of `vector`, in place, and returns that part's coordinates. */
  remove(vector: Float64Array): number[] {
    return this.vectors.map((unit) => {
      const along = dot(unit, vector);
      for (let i = 0; i < vector.length; i++) vector[i] -= along * unit[i];
      return along;
    });
  }

  /** Consumes `column` and returns its coordinates. The basis grows by one unless it already spans the column. */
  add(column: Float64Array): number[] {
    const length = norm(column);
    const coordinates = this.remove(column);
    let rest = norm(column);
    if (rest < 1e-3 * length) {
      // After heavy cancellation, one pass leaves the column short of orthogonal.
      for (const [k, along] of this.remove(column).entries()) coordinates[k] += along;
      rest = norm(column);
    }
    if (rest > dependence * length) {
      for (let i = 0; i < column.length; i++) column[i] /= rest;
      this.vectors.push(column);
      coordinates.push(rest);
    }
    return coordinates;
  }
}

/** Solves R x = target, where R's columns came from `Basis.add` in order. Dependent columns get 0. */
export function backSubstitute(columns: readonly (readonly number[])[], target: readonly number[]): number[] {
  const left = [...target];
  const solution = columns.map(() => 0);
  for (let k = columns.length - 1; k >= 0; k--) {
    const pivot = columns[k].length - 1;
    if (pivot < (columns[k - 1]?.length ?? 0)) continue;
    solution[k] = left[pivot] / columns[k][pivot];
    for (let i = 0; i < pivot; i++) left[i] -= solution[k] * columns[k][i];
  }
  return solution;
}
