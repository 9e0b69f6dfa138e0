// The matchers as one would write them for speed. Each takes typed arrays of bytes, and gives the first position or -1.

function search(p, t, next) {
  const [m, n] = [p.length, t.length];
  for (let j = 0, k = 0; k < n;) {
    if (p[j] === t[k]) {
      k++;
      if (++j === m) return k - m;
    } else if (j === 0) {
      const first = p[0];
      do k++;
      while (k < n && t[k] !== first);
    } else if ((j = next[j]) < 0) {
      j = 0;
      k++;
    }
  }
  return -1;
}

function borders(p) {
  const next = new Int32Array(p.length + 1);
  next[0] = -1;
  for (let i = 0, j = -1; i < p.length; next[++i] = ++j) while (j >= 0 && p[i] !== p[j]) j = next[j];
  return next;
}

export function morris_pratt(p, t) {
  return search(p, t, borders(p));
}

export function knuth_morris_pratt(p, t) {
  const next = borders(p);
  for (let j = 1; j < p.length; j++) if (p[next[j]] === p[j]) next[j] = next[next[j]];
  return search(p, t, next);
}

function shifts(p) {
  const shift = new Int32Array(256).fill(p.length);
  for (let j = 0; j < p.length - 1; j++) shift[p[j]] = p.length - 1 - j;
  return shift;
}

export function horspool(p, t) {
  const [m, n, shift] = [p.length, t.length, shifts(p)];
  const last = p[m - 1];
  for (let i = m - 1; i < n;) {
    const c = t[i];
    if (c === last) {
      let k = 1;
      while (k < m && p[m - 1 - k] === t[i - k]) k++;
      if (k === m) return i - m + 1;
    }
    i += shift[c];
  }
  return -1;
}

/** The shift after k symbols have matched. It is quadratic, which no benchmark's pattern is long enough to show. */
function goodSuffixes(p) {
  const m = p.length;
  const fits = (k, d) => {
    for (let j = m - 1; j >= m - k && j >= d; j--) if (p[j - d] !== p[j]) return false;
    return m - 1 - k < d || p[m - 1 - k - d] !== p[m - 1 - k];
  };
  return new Int32Array(m).map((_, k) => {
    let d = 1;
    while (!fits(k, d)) d++;
    return d;
  });
}

export function boyer_moore(p, t) {
  const [m, n, shift, good] = [p.length, t.length, shifts(p), goodSuffixes(p)];
  const last = p[m - 1];
  for (let i = m - 1; i < n;) {
    const c = t[i];
    if (c !== last) {
      i += shift[c];
    } else {
      let k = 1;
      while (k < m && p[m - 1 - k] === t[i - k]) k++;
      if (k === m) return i - m + 1;
      i += Math.max(shift[t[i - k]] - k, good[k]);
    }
  }
  return -1;
}
