// Do some of the numbers add up to the target? The recursion overshoots, so no table holds every call.
algorithm subset(a[1:n], target);
requires (all i in 1..n: a[i] ≥ 0);
begin
  function reaches(i, rest);
    if rest < 0 then return false
    else if i = 0 then return rest = 0
    else return reaches(i - 1, rest) or reaches(i - 1, rest - a[i]);
  return reaches(n, target)
end
