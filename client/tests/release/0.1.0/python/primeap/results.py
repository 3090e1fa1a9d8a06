"""What the service returns. The comments of primeap.proto are the reference.

Enumerations are lower-case words: STEP_Q is "q", and EVIDENCE_MILLER_RABIN is
"miller_rabin".
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

from ._digits import to_text
from .errors import SearchFailedError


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
    basis: str  # "proven" or "heuristic"

    @property
    def proven(self) -> bool:
        return self.basis == "proven"


class Draws(NamedTuple):
    """A number of draws for each of the three steps."""

    p: int
    q: int
    omega: int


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


@dataclass(frozen=True, repr=False)
class Triple(_HasBigIntegers):
    """p and q are prime, and omega has order p modulo q.

    It unpacks as `p, q, omega = triple`.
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

    def __iter__(self) -> Iterator[int]:
        return iter((self.p, self.q, self.omega))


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
    """What `Client.verify` found. It is true if the triple is valid."""

    valid: bool
    # For an invalid triple: a property that it certainly lacks.
    defect: str | None = None  # Such as "q_not_prime".
    reason: str | None = None  # Such as "q is composite".
    # For a valid one: the grounds, and the most chance that they mislead.
    p_evidence: str | None = None
    q_evidence: str | None = None
    composite: Bound | None = None

    def __bool__(self) -> bool:
        return self.valid


@dataclass(frozen=True)
class Batch:
    """The answer to `Client.generate`: a sequence of triples.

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

    def _only(self) -> Triple:
        if len(self) != 1:
            raise AttributeError(
                f"this batch has {len(self)} results; try batch[0]"
            )
        return self[0]
