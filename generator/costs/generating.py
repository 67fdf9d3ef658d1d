"""Where one way of doing the main job overtakes another. The files are the same."""


def row_counts_win(n: int, r: int) -> bool:
    """Whether to list symmetric forms by counting each kind of row, or by a search.

    Past degree 5 the orders of the columns are too many to try them all. On up to four
    qubits, a search is over before NumPy is imported.
    """
    return r <= 5 and n > 4


def sharing_pays(monomials: int) -> bool:
    """Whether the writing outlasts the verifying process's import of SymPy."""
    return monomials >= 1000


def pieces_win(r: int) -> bool:
    """Whether to find two qubits' generators up to degree r by pieces, or by cuts.

    Up to degree 9, cutting monomials is over about when NumPy and SciPy are imported.
    """
    return r > 9


def coinvariants_pay(r: int) -> bool:
    """Whether ranks up to degree r repay building the coinvariants of T."""
    return r > 12


# With those at hand, exact ranks are still the quicker for a piece of so many forms.
FEW_FORMS = 300
