// Nested dissection (George, 1973): split the graph in two by a small separator, and number that last.
import type { Sparse } from "./sparse.js";

/** Parts of this size are not split further. */
const LEAF = 12;

/** The order of elimination, and the tree of fronts in postorder. */
export interface Dissection {
  /** The vertex at each place. */
  order: Int32Array;
  /** Front f eliminates the places from pivotStarts[f] up to pivotStarts[f + 1]. */
  pivotStarts: Int32Array;
  /** The number of children of each front. */
  children: Int32Array;
}

/** Rearranges `part` so that its lower half has the smaller keys (Hoare's selection). */
function splitAtMedian(part: Int32Array, keys: Float64Array): void {
  const middle = part.length >> 1;
  for (let low = 0, high = part.length - 1; low < high;) {
    const pivot = keys[part[middle]];
    let [i, j] = [low, high];
    while (i <= j) {
      while (keys[part[i]] < pivot) i++;
      while (keys[part[j]] > pivot) j--;
      if (i > j) break;
      const vertex = part[i];
      part[i++] = part[j];
      part[j--] = vertex;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}

function widestAxis(part: Int32Array, axes: Float64Array[]): Float64Array {
  const stride = 1 + (part.length >> 7);
  const extents = axes.map((keys) => {
    let [low, high] = [Infinity, -Infinity];
    for (let k = 0; k < part.length; k += stride) {
      low = Math.min(low, keys[part[k]]);
      high = Math.max(high, keys[part[k]]);
    }
    return high - low;
  });
  return axes[extents.indexOf(Math.max(...extents))];
}

/** Orders a symmetric pattern. With the vertices' coordinates the cuts are straight; without, they follow a breadth-first search. */
export function dissect({ starts, indices, columns: n }: Sparse, coordinates?: Float64Array[]): Dissection {
  const order = new Int32Array(n).map((_, vertex) => vertex);
  const label = new Int32Array(n);
  const spare = new Int32Array(n);
  const pivotStarts = [0];
  const children: number[] = [];
  let labels = 0;
  // A slight tilt breaks the ties in a row of a regular mesh in order, not at random.
  const axes = coordinates?.map((keys, axis) =>
    keys.map((key, vertex) => key + 1e-7 * coordinates[(axis + 1) % coordinates.length][vertex]),
  );

  function mark(part: Int32Array): number {
    labels++;
    for (let k = 0; k < part.length; k++) label[part[k]] = labels;
    return labels;
  }

  /** Sorts `part` by distance from its last vertex, one connected piece after another. */
  function sortByDistance(part: Int32Array): void {
    const unvisited = mark(part);
    let count = 0;
    for (let seed = part.length - 1, head = 0; seed >= 0; seed--) {
      if (label[part[seed]] !== unvisited) continue;
      label[(spare[count++] = part[seed])] = 0;
      for (; head < count; head++) {
        for (let k = starts[spare[head]]; k < starts[spare[head] + 1]; k++) {
          if (label[indices[k]] === unvisited) label[(spare[count++] = indices[k])] = 0;
        }
      }
    }
    part.set(spare.subarray(0, count));
  }

  /** Moves to the end of `part` its vertices that touch the side labelled `other`, and counts them. */
  function gatherBorder(part: Int32Array, other: number): number {
    let end = part.length;
    for (let place = end - 1; place >= 0; place--) {
      const vertex = part[place];
      let k = starts[vertex];
      const last = starts[vertex + 1];
      while (k < last && label[indices[k]] !== other) k++;
      if (k === last) continue;
      part[place] = part[--end];
      part[end] = vertex;
    }
    return part.length - end;
  }

  function split(from: number, to: number): void {
    let branches = 0;
    if (to - from > LEAF) {
      const part = order.subarray(from, to);
      if (axes) splitAtMedian(part, widestAxis(part, axes));
      else for (let pass = 0; pass < 2; pass++) sortByDistance(part);
      const half = part.length >> 1;
      const [left, right] = [part.subarray(0, half), part.subarray(half)];
      let separator = gatherBorder(right, mark(left));
      let leftSize = half;
      // Around a hub of the graph, one side's border is far smaller than the other's.
      const leftBorder = axes ? Infinity : gatherBorder(left, mark(right));
      if (leftBorder < separator) {
        [separator, leftSize] = [leftBorder, half - leftBorder];
        spare.set(left.subarray(leftSize));
        part.copyWithin(leftSize, half);
        part.set(spare.subarray(0, separator), part.length - separator);
      }
      for (const [start, end] of [
        [from, from + leftSize],
        [from + leftSize, to - separator],
      ]) {
        if (end === start) continue;
        split(start, end);
        branches++;
      }
    }
    pivotStarts.push(to);
    children.push(branches);
  }

  split(0, n);
  return { order, pivotStarts: Int32Array.from(pivotStarts), children: Int32Array.from(children) };
}
