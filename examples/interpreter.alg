// An interpreter for a machine with two registers. With its code fixed, specialization compiles that code.
// An instruction is an operation and an operand: code=4,8,2,0,1,-1,5,0 adds up the numbers from x down to 1.
algorithm interpret(code[0:size-1], x);
begin
  pc, a, b := 0, x, 0;
  while pc < size do
    begin
      op, arg := code[pc], code[pc + 1];
      pc := pc + 2;
      case op of
        1 → a := a + arg
      ▯ 2 → b := b + a
      ▯ 3 → a, b := b, a
      ▯ 4 → if a ≤ 0 then pc := arg
      ▯ 5 → pc := arg
      ▯ 6 → print a
      end
    end;
  return b
end
