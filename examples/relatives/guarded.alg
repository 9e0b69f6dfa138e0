// Algorithm 1 in guarded commands, where ? in the pattern matches any symbol as it is read.
algorithm wild(symbol p[1:m], symbol t[1:n]);
begin
  stack S;
  k := n;
  do k ≠ 0 → S ⇐ t[k]; k := k - 1 od;
  j := 1;
  do j ≤ m cand S not empty →
    x ⇐ S;
    if p[j] = '?' cor p[j] = x → j := j + 1
    ▯ j = 1 → skip
    ▯ j > 1 → S ⇐ x; j := j - 1; do j > 1 → S ⇐ p[j]; j := j - 1 od
    fi
  od;
  return j
end
