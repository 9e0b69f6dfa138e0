// A binomial coefficient by Pascal's rule.
algorithm binomial(n, k);
requires 0 ≤ k ≤ n;
begin
  function choose(a, b);
    if b = 0 or b = a then return 1 else return choose(a - 1, b - 1) + choose(a - 1, b);
  return choose(n, k)
end
