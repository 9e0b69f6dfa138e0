// The first position of p in t, or -1, by the naive right-to-left matcher of Danvy and Rohde (2005).
// It compares p[j] with t[k]. After a mismatch, offset moves the pattern one place to the right.
algorithm first(symbol p[0:m - 1], symbol t[0:n - 1]);
requires m ≥ 1;
begin
  function match(j, k);
    if j = -1 then return k + 1
    else if k ≥ n then return -1
    else if p[j] = t[k] then return match(j - 1, k - 1)
    else return match(m - 1, k + offset(j, k));
  function offset(j, k);
    return m - j;
  return match(m - 1, m - 1)
end
