-- A least set of relations between some invariants of two qubits, up to a degree.
-- Set R, the list `invariants` and `highest` before this script. R is graded by the
-- degrees in a, b and T, so each piece of the kernel is one small linear system.
S = QQ[y_0 .. y_(#invariants - 1), Degrees => apply(invariants, degree)];
f = map(R, S, invariants);
kernelIn = d -> (
    products := basis(d, S);
    if numcols products < 2 then return {};
    weights := lift(last coefficients f products, QQ);
    flatten entries (products * gens ker weights));
pieces = flatten apply(toList(1 .. highest), r -> compositions(3, r));
found = ideal(0_S) + ideal matrix(S, {flatten apply(pieces, kernelIn)});
scan(flatten entries mingens found, g -> print(toString sum degree g | " " | toString g));
