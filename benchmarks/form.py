"""FORM as its best user runs it: on a whole set at once, and in vector lanes."""

import re
from pathlib import Path
from string import Template

from benchmarks.measure import command
from generator import Basis

# The set is one expression, with a power of u as the bracket of each invariant.
_SCRIPT = """Symbols u,x0,...,x{last};
ExtraSymbols array w;
Format C;
Format O2;
Local F = {terms};
Bracket u;
.sort
#optimize F
Bracket u;
.sort
#do k = 1, {count}
Local F`k' = F[u^`k'];
#enddo
.sort
#write <form.txt> "%O"
#do k = 1, {count}
#write <form.txt> "p[{{`k'-1}}]=%E;", F`k'
#enddo
.end
"""

# The batch turns blocks of states into vectors by shuffles, and back again.
_SOURCE = """#include <stddef.h>
#if defined(__AVX512F__)
#define LANES 8
#define ZIP(k) {a[k], b[k], a[k + 1], b[k + 1], a[k + 2], b[k + 2], a[k + 3], b[k + 3]}
#elif defined(__AVX__)
#define LANES 4
#define ZIP(k) {a[k], b[k], a[k + 1], b[k + 1]}
#else
#define LANES 2
#define ZIP(k) {a[k], b[k]}
#endif
#if LANES == 8 && defined(__clang__)
#define WIDE __attribute__((min_vector_width(512)))
#else
#define WIDE
#endif
#define EACH(k, count) _Pragma("GCC unroll 8") for (int k = 0; k < count; ++k)
typedef double vector __attribute__((vector_size(8 * LANES)));
typedef vector loose __attribute__((aligned(8), may_alias));

WIDE static inline void turn(const double *from, int from_step, double *to, int to_step)
{
    vector v[LANES], w[LANES];
    EACH(k, LANES) v[k] = *(const loose *)(from + k * from_step);
    EACH(round, __builtin_ctz(LANES)) {
        EACH(k, LANES / 2) {
            const vector a = v[k], b = v[k + LANES / 2];
            w[2 * k] = (vector)ZIP(0);
            w[2 * k + 1] = (vector)ZIP(LANES / 2);
        }
        EACH(k, LANES) v[k] = w[k];
    }
    EACH(k, LANES) *(loose *)(to + k * to_step) = v[k];
}

void form_evaluate(const double *restrict x, double *restrict p)
{
    double $temporaries;
$body
}

WIDE __attribute__((noinline))
static void run(const vector *restrict x, vector *restrict p)
{
    vector $temporaries;
$body
}

WIDE void form_evaluate_batch(size_t count, const double *in, double *out)
{
    vector x[$size], p[$count];
    for (; count; count -= LANES, in += LANES * $size, out += LANES * $count) {
        for (int k = 0; k < $size; k += LANES) {
            turn(in + k, $size, (double *)(x + k), LANES);
        }
        run(x, p);
        for (int k = 0; k < $count; k += LANES) {
            const int first = k + LANES > $count ? $count - LANES : k;
            turn((const double *)(p + first), LANES, out + first, $count);
        }
    }
}
"""


def statements(basis: Basis, folder: Path) -> str:
    """Return FORM's scheme at its level O2, as C that sets each ``p[k]`` from x."""
    terms = "\n".join(
        f"{c:+d}*u^{k}" + "".join(f"*x{factor}" for factor in monomial)
        for k, invariant in enumerate(basis.invariants, 1)
        if invariant.polynomial
        for monomial, c in invariant.polynomial.terms
    )
    script = _SCRIPT.format(last=4**basis.n - 1, terms=terms, count=len(basis))
    (folder / "peer.frm").write_text(script)
    command(["form", "-q", "peer.frm"], folder, repeats=1)
    text = re.sub(r"[\s\\]", "", (folder / "form.txt").read_text())
    # Otherwise each power would be a call of the C library.
    text = re.sub(r"pow\(([^,]+),(\d+)\)", lambda m: "*".join([m[1]] * int(m[2])), text)
    text = re.sub(r"w\[(\d+)\]", r"w\1", text)
    return re.sub(r"x(\d+)", r"x[\1]", text).replace(";", ";\n")


def operations(body: str) -> int:
    """Count the additions and multiplications of some statements. Signs are free."""
    return len(re.findall(r"(?<![=(])[-+*]", body))


def source(basis: Basis, body: str) -> str:
    """Return C with ``form_evaluate``, and a batch for whole vectors of states."""
    temporaries = ", ".join(sorted(set(re.findall(r"w\d+", body))))
    return Template(_SOURCE).substitute(
        body=body, temporaries=temporaries, size=4**basis.n, count=len(basis)
    )
