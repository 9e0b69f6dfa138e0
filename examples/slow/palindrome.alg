// The length of a longest palindrome among the subsequences of a word. One argument rises and the other falls.
algorithm palindrome(symbol s[1:n]);
begin
  function longest(i, j);
    if i > j then return 0
    else if i = j then return 1
    else if s[i] = s[j] then return 2 + longest(i + 1, j - 1)
    else return max(longest(i + 1, j), longest(i, j - 1));
  return longest(1, n)
end
