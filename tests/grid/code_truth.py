"""Invariants of a stabilizer code, by listing the words that a form could meet."""

from collections import Counter, defaultdict
from functools import cached_property, reduce
from itertools import combinations, product
from operator import or_

import numpy as np
import stim

from tests import oracles
from tests.grid.dense_truth import DenseTruth
from tests.grid.forms import image_share, phase

_LISTED_LETTERS = 2**28
_MOST_PATHS = 2**12
_DIGITS = str.maketrans("IXYZ_", "01230", "+-")


class OutOfReachError(AssertionError):
    """No route here gives this value, so it cannot be vouched for."""


def _number(word):
    return int(str(word).translate(_DIGITS), 4)


def _extended(patterns, earlier, column):
    """Rows are relabellings of each other just if the same entries are equal."""
    first_equal = np.full(column.shape, len(earlier), dtype=np.uint64)
    for j in reversed(range(len(earlier))):
        first_equal[column == earlier[j]] = j
    return patterns * np.uint64(1_000_003) + first_equal


class CodeTruth:
    def __init__(self, generators):
        self._generators = generators
        self.n = len(generators[0].lstrip("+-"))
        self._rows, self._independent = {}, []  # signed words by their leading bit
        for word in map(stim.PauliString, generators):
            number, rest = self._reduced(word)
            if number:
                self._rows[number.bit_length()] = number, rest
                self._independent.append(_number(word))
        self.k = len(self._rows)
        self.square_sum = 2**self.k

    def _reduced(self, word):
        number = _number(word)
        while row := self._rows.get(number.bit_length()):
            number, word = number ^ row[0], word * row[1]
        return number, word

    def holds(self, word):
        """Whether a signed ``stim.PauliString`` is a stabilizer."""
        number, rest = self._reduced(word)
        return number == 0 and rest.sign == 1

    def _digits(self, number):
        data = np.frombuffer(number.to_bytes(self.n // 4 + 1, "big"), dtype=np.uint8)
        pairs = np.unpackbits(data)[-2 * self.n :]
        return 2 * pairs[::2] + pairs[1::2]

    def _inside(self, support):
        """All the words that are I outside some qubits, as rows of digits."""
        outside = int("".join("0" if bit else "3" for bit in support), 4)
        rows, words = {}, np.zeros((1, self.n), dtype=np.uint8)
        for word in self._independent:
            while (top := (word & outside).bit_length()) in rows:
                word ^= rows[top]
            if top:
                rows[top] = word
            elif 2 * words.size > _LISTED_LETTERS:
                raise OutOfReachError("too many words to list")
            else:
                words = np.vstack([words, words ^ self._digits(word)])
        return words

    @cached_property
    def _listed(self):
        words = self._inside([True] * self.n)
        return words, np.count_nonzero(words, axis=1)

    def _candidates(self, column, symmetric):
        if symmetric:
            words, weights = self._listed
            return words[weights == np.count_nonzero(column)]
        words = self._inside(column != 0)
        return words[np.count_nonzero(words, axis=1) == np.count_nonzero(column)]

    def _tuples(self, columns, symmetric):
        """How many tuples of words have the rows of these columns, once relabelled."""
        arrange = np.sort if symmetric else np.asarray
        zero = np.zeros(self.n, dtype=np.uint8)
        target = np.zeros(self.n, dtype=np.uint64)
        found = [([zero], target)]
        for j, column in enumerate(columns):
            target = _extended(target, [zero, *columns[:j]], column)
            words, longer, count = self._candidates(column, symmetric), [], 0
            if len(found) * words.size > _LISTED_LETTERS:
                raise OutOfReachError("too many tuples to list")
            for earlier, patterns in found:
                new = _extended(patterns, earlier, words)
                kept = np.flatnonzero((arrange(new) == arrange(target)).all(axis=1))
                count += len(kept)
                if j < len(columns) - 1:
                    longer += [([*earlier, words[k]], new[k]) for k in kept]
            found = longer
        return count if columns else 1

    def _listed_weights(self):
        """The weight enumerator from all the words, if they fit machine integers."""
        if self.n > 32 or self.k > 28:
            return None
        halves = [np.zeros(1, dtype=np.uint64)] * 2
        for j, word in enumerate(self._independent):
            halves[j > 16] = np.append(halves[j > 16], halves[j > 16] ^ np.uint64(word))
        counts, low = np.zeros(self.n + 1, dtype=int), np.uint64(4**self.n // 3)
        for word in halves[1]:
            words = halves[0] ^ word
            weights = np.bitwise_count((words | words >> np.uint64(1)) & low)
            counts += np.bincount(weights, minlength=self.n + 1)
        return counts.tolist()

    @cached_property
    def weights(self):
        """The weight enumerator: add generators in turn, and drop finished qubits."""
        paths, left, field = {0: 1}, 4**self.n - 1, self.k + 1
        words = sorted(self._independent, key=int.bit_length, reverse=True)
        for j, word in enumerate(words):
            later = reduce(or_, words[j + 1 :], 0)
            later = 3 * ((later | later >> 1) & 4**self.n // 3)
            merged, finished = defaultdict(int), (left & ~later) // 3
            for (path, counts), added in product(paths.items(), (0, word)):
                path ^= added
                weight = ((path | path >> 1) & finished).bit_count()
                merged[path & later] += counts << field * weight
            paths, left = merged, later
            if len(paths) > _MOST_PATHS:
                return self._listed_weights()
        return [paths[0] >> field * w & 2**field - 1 for w in range(self.n + 1)]

    @cached_property
    def _residues(self):
        """A random linear hash of each letter, which is 0 just on the group's words."""
        bits = np.random.default_rng(0).integers(2**63, size=2 * self.n).tolist()
        for top, (number, _) in sorted(self._rows.items()):
            bits[top - 1] = 0
            for k in np.flatnonzero(np.array(list(f"{number:b}"[::-1])) == "1")[:-1]:
                bits[top - 1] ^= bits[k]
        low, high = np.array(bits).reshape(-1, 2).T
        return np.stack([low, high, low ^ high], axis=1)

    def _halves(self, weight):
        """The hash, first qubit and last qubit of each word of a weight."""
        qubits = np.array(list(combinations(range(self.n), weight)))
        hashes = np.zeros((len(qubits), 1), dtype=np.int64)
        for column in qubits.T:
            hashes = hashes[:, :, None] ^ self._residues[column][:, None]
            hashes = hashes.reshape(len(qubits), -1)
        return hashes.ravel(), *qubits[:, [0, -1]].repeat(3**weight, axis=0).T

    def _of_weight(self, weight):
        """The number of words of a weight. Light ones are two halves that cancel."""
        if weight < 2:
            return int((self._residues == 0).sum()) if weight else 1
        if weight > 6 or (3 * self.n) ** ((weight + 1) // 2) > 10**8:
            if not self.weights:
                return int((self._listed[1] == weight).sum())
            return self.weights[weight]
        # The lowest bits of a key are a qubit. The second half must start further on.
        shift = self.n.bit_length()
        heads, _, ends = self._halves(weight // 2)
        tails, starts, _ = self._halves(weight - weight // 2)
        heads, tails = np.sort(heads << shift | ends), np.sort(tails << shift | starts)
        lasts = np.searchsorted(tails, heads | 2**shift - 1, side="right")
        return int((lasts - np.searchsorted(tails, heads, side="right")).sum())

    def _triangles(self):
        """The triples of letters on three qubits, any two of which make a word."""
        sums = defaultdict(lambda: [1, 0, 0, 0])  # elementary symmetric polynomials
        for hashes in self._residues.tolist():
            for key, count in Counter(hashes).items():
                for size in (3, 2, 1):
                    sums[key][size] += count * sums[key][size - 1]
        return sum(each[3] for each in sums.values())

    @cached_property
    def _dense(self):
        return DenseTruth(oracles.code_density(self._generators))

    def value(self, label, symmetric):
        if self.n <= 4:
            return round(self._dense.value(label, symmetric))
        rows = label.split("/")
        columns = ["".join(c) for c in dict.fromkeys(zip(*rows)) if set(c) != {"0"}]
        if len(columns) == 1 and (symmetric or "0" not in columns[0]):
            return self._of_weight(self.n - columns[0].count("0"))
        if symmetric and sorted(filter(int, rows)) == ["011", "101", "110"]:
            return self._triangles()
        # The last column is the product of the others.
        digits = np.array([list(map(int, row[:-1])) for row in rows], dtype=np.uint8)
        count = self._tuples([c for c in digits.T if c.any()], symmetric)
        if count and symmetric:
            count *= image_share(rows)
        return count * round(phase(rows).real)

    def random_columns(self, rng, count):
        """Random words of the group, and last their product."""
        words = [0] * count
        for word, j in product(self._independent, range(count - 1)):
            if rng.integers(2):
                words[j] ^= word
                words[-1] ^= word
        return np.array([self._digits(word) for word in words])
