// The length of a longest subsequence common to three words.
algorithm common(symbol a[1:l], symbol b[1:m], symbol c[1:n]);
begin
  function longest(i, j, k);
    if i = 0 or j = 0 or k = 0 then return 0
    else if a[i] = b[j] and b[j] = c[k] then return 1 + longest(i - 1, j - 1, k - 1)
    else return max(longest(i - 1, j, k), longest(i, j - 1, k), longest(i, j, k - 1));
  return longest(l, m, n)
end
