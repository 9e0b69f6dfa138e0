// The length of a longest common subsequence, by a recursion that rises from the words' first symbols.
algorithm common(symbol a[0:m-1], symbol b[0:n-1]);
begin
  function longest(i, j);
    if i = m or j = n then return 0
    else if a[i] = b[j] then return 1 + longest(i + 1, j + 1)
    else return max(longest(i + 1, j), longest(i, j + 1));
  return longest(0, 0)
end
