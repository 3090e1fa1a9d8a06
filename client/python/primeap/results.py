"""What primeap returns. The comments of primeap.proto are the reference.

Enumerations are lower-case words: STEP_Q is "q", and EVIDENCE_MILLER_RABIN is
"miller_rabin". Fields are filled by name and type, so a new one of the proto
needs only its line here, with a default for old pickles and old servers.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, NoReturn

from ._digits import to_text
from .errors import SearchFailedError

_SHOWN = 6  # Results in the repr of a Batch.


class _HasBigIntegers:
    """Gives a repr that no number is too long for."""

    def __repr__(self) -> str:
        fields = (
            f"{name}={to_text(value) if type(value) is int else repr(value)}"
            for name, value in vars(self).items()
            if value is not None
        )
        return f"{type(self).__name__}({', '.join(fields)})"


class Bound(NamedTuple):
    """An upper bound on a probability."""

    at_most: float
    basis: str  # "proven", "grh" or "heuristic"

    @property
    def proven(self) -> bool:
        return self.basis == "proven"


class Draws(NamedTuple):
    """A number of draws for each of the three steps."""

    p: int
    q: int
    omega: int


class Cost(NamedTuple):
    """What one index takes, roughly."""

    seconds: float  # On one core.
    bytes: int


@dataclass(frozen=True)
class Refusal:
    """What is amiss with a request. The fields are those of an Error."""

    field: str
    reason: str
    suggestions: dict[str, Any] = dataclasses.field(hash=False)


@dataclass(frozen=True, repr=False)
class Plan(_HasBigIntegers):
    """The ranges and budgets of a request, and its bounds for one index."""

    p_min: int
    p_max: int
    q_min: int
    q_max: int
    epsilon: float
    budget: Draws
    max_attempts: int
    stream_format: int
    theorem1_applies: bool
    theorem2_applies: bool
    failure: Bound
    p_bias: Bound
    composite: Bound
    same_q: Bound
    q_divides: Bound | None  # Set with k_bits.
    p_divides: Bound | None  # Set with d_bits.
    order: int | None = None  # Set with order.
    q_divides_given_p: Bound | None = None  # Set with k_bits.
    warning: Refusal | None = None  # Set if `failure` is above epsilon.
    # From version 0.3.0. It changes no result, so equality ignores it.
    cost: Cost | None = dataclasses.field(default=None, compare=False)
    # Set with a congruence or `safe`: the one class in which q must lie.
    q_residue: int | None = None
    q_modulus: int | None = None


@dataclass(frozen=True, repr=False)
class Triple(_HasBigIntegers):
    """p and q are prime, and omega has order p modulo q.

    It unpacks as `p, q, omega = triple`. Where an `order` was asked for, p is
    that order, prime or not. In a list of primes, `index` is the position,
    and there are no draws.
    """

    index: int
    p: int
    q: int
    omega: int
    p_evidence: str
    q_evidence: str
    draws: Draws  # Of the last attempt.
    attempts: int
    two_adic_root: int | None = None  # Set with two_adicity.
    lifted_omega: int | None = None  # Set with lift_power.
    certificate: str | None = None  # Set with certificate.
    order: int | None = None  # Set with order.
    generator: int | None = None  # Set with root="generator".

    def __iter__(self) -> Iterator[int]:
        return iter((self.p, self.q, self.omega))


@dataclass(frozen=True, repr=False)
class Root(_HasBigIntegers):
    """The answer to `find_root`: omega has this order modulo the prime q."""

    order: int
    q: int
    omega: int
    q_evidence: str
    composite: Bound  # The most chance that q is composite after all.
    generator: int | None = None  # Set with root="generator".


class CertifiedPrime(int):
    """A listed prime, with the proof that it is one."""

    q_evidence: str
    certificate: str


@dataclass(frozen=True)
class Failure:
    """The paper's FAIL. Unpacking it as a triple raises SearchFailedError."""

    index: int
    step: str
    advice: str
    draws: Draws
    attempts: int

    def error(self) -> SearchFailedError:
        return SearchFailedError(
            f"index {self.index}: FAIL at step {self.step}. {self.advice}"
        )

    def __iter__(self) -> NoReturn:
        raise self.error()


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if the claim is valid."""

    valid: bool
    # For an invalid claim: a property that it certainly lacks.
    defect: str | None = None  # Such as "q_not_prime".
    reason: str | None = None  # Such as "q is composite".
    # For a valid one: the grounds, and the most chance that they mislead.
    p_evidence: str | None = None
    q_evidence: str | None = None
    composite: Bound | None = None
    # For an invalid one that is valid if read as "any_order", or "swapped".
    hint: str | None = None
    certificate: str | None = None  # For a valid one, if it was asked for.
    # The true order of a safe prime's g, or of a wrong omega if that is cheap.
    omega_order: int | None = None
    q: int | None = None  # Of a claim that left it to its certificate.

    def __bool__(self) -> bool:
        return self.valid


@dataclass(frozen=True, repr=False)
class Batch:
    """The answer to `generate`: a sequence of triples.

    Reading a FAIL as a triple raises SearchFailedError, so none is missed by
    accident; `results` has both kinds, for those who expect them. A batch of
    one also has that triple's `p`, `q` and `omega`.
    """

    seed: str  # Replays these results.
    plan: Plan
    results: tuple[Triple | Failure, ...]

    def __len__(self) -> int:
        return len(self.results)

    def __getitem__(self, position: int) -> Triple:
        result = self.results[position]
        if isinstance(result, Failure):
            raise result.error()
        return result

    def __iter__(self) -> Iterator[Triple]:
        return (self[position] for position in range(len(self)))

    @property
    def triples(self) -> list[Triple]:
        return list(self)

    @property
    def p(self) -> int:
        return self._only().p

    @property
    def q(self) -> int:
        return self._only().q

    @property
    def omega(self) -> int:
        return self._only().omega

    def __repr__(self) -> str:
        """Leaves out the plan, and the middle of a long batch."""
        shown = [repr(result) for result in self.results[:_SHOWN]]
        if len(self) > _SHOWN:
            shown[-1:] = [
                f"<{len(self) - _SHOWN} more>",
                repr(self.results[-1]),
            ]
        results = ", ".join(shown)
        return (
            f"{type(self).__name__}(seed={self.seed!r}, results=[{results}])"
        )

    def _only(self) -> Triple:
        if len(self) != 1:
            raise AttributeError(
                f"this batch has {len(self)} results; try batch[0]"
            )
        return self[0]


@dataclass(frozen=True)
class SetBounds:
    """What is guaranteed of a whole set of moduli."""

    max_indexes: int  # The search gives up after this many indexes.
    failure: Bound  # The chance that it does.
    composite: Bound  # The chance that some p or q is composite.
    q_divides: Bound | None  # Set with k_bits.
    p_divides: Bound | None  # Set with d_bits.


@dataclass(frozen=True, repr=False)
class Moduli(Batch):
    """The answer to `moduli`: a sequence of triples whose q all differ."""

    bounds: SetBounds

    @property
    def product(self) -> int:
        return math.prod(triple.q for triple in self)
