// The greatest sum of entries of which no two are neighbours.
algorithm apart(v[1:n]);
begin
  function best(i);
    if i > n then return 0 else return max(best(i + 1), v[i] + best(i + 2));
  return best(1)
end
